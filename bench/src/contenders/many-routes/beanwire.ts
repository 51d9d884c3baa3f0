import { Module } from 'beanwire';
import { serveBeanwire } from '../on-beanwire.js';
import { importFeatures } from './features.js';
import { Trail } from './trail.js';

const features =
  await importFeatures<typeof import('./beanwire-feature.js')>('./beanwire-feature.js');

@Module({
  controllers: features.map(({ UserController }) => UserController),
  providers: [
    { provide: Trail, useClass: Trail, scope: 'request' },
    ...features.flatMap(({ UserService, UserRepository }) => [UserService, UserRepository]),
  ],
})
class AppModule {}

await serveBeanwire(AppModule);
