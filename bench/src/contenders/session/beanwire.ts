import { Module, SessionScope } from 'beanwire';
import { Controller, Get, HttpModule, redisSessionStore } from 'beanwire/http';
import { serveBeanwire } from '../on-beanwire.js';
import { connectRedis } from './connect-redis.js';

@SessionScope()
class Visits {
  count = 0;
}

@Controller('visits')
class VisitController {
  constructor(private readonly visits: Visits) {}

  @Get()
  visit(): object {
    return { visits: ++this.visits.count };
  }
}

const client = await connectRedis();

@Module({
  imports: [HttpModule.forRoot({ session: client && { store: redisSessionStore({ client }) } })],
  controllers: [VisitController],
  providers: [{ provide: Visits, useClass: Visits, name: 'visits' }],
})
class AppModule {}

await serveBeanwire(AppModule);
