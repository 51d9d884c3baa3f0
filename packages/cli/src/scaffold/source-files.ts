import type { Files } from '../generate/templates/subject.js';

/** The code of a new project. */
export const SOURCE_FILES: Files = {
  'src/main.ts': `import { createApp } from 'beanwire/http';
import { AppModule, mounts } from './app.module.js';

const app = await createApp(AppModule, { mounts });
await app.listen({ host: process.env.HOST ?? '127.0.0.1', port: Number(process.env.PORT ?? 3000) });
`,

  'src/app.module.ts': `import { Module } from 'beanwire';
import { GreetingModule } from './greeting/greeting.module.js';

@Module({
  imports: [GreetingModule],
})
export class AppModule {}

/** Modules with a container of their own, by path: \`{ '/admin': AdminModule }\`. */
export const mounts = {};
`,

  'src/app.test.ts': `import { Test } from 'beanwire/testing';
import request from 'supertest';
import { describe, it } from 'vitest';
import { AppModule } from './app.module.js';

describe('GET /hello/:name', () => {
  it('greets each visitor in their own language', async () => {
    await using module = await Test.createTestingModule({ imports: [AppModule] }).compile();
    const client = request((await module.createApp()).getHttpServer());

    await client.get('/hello/Ada').set('Accept-Language', 'fr-CH').expect(200, 'Bonjour, Ada!');
    await client.get('/hello/Ada').expect(200, 'Hello, Ada!');
  });
});
`,

  'src/greeting/greeting.module.ts': `import { Module } from 'beanwire';
import { GreetingController } from './greeting.controller.js';
import { GreetingService } from './greeting.service.js';
import { Visitor } from './visitor.js';

@Module({
  controllers: [GreetingController],
  providers: [GreetingService, Visitor],
})
export class GreetingModule {}
`,

  'src/greeting/greeting.controller.ts': `import { Controller, Get, Param } from 'beanwire/http';
import { GreetingService } from './greeting.service.js';

@Controller('hello')
export class GreetingController {
  constructor(private readonly greetings: GreetingService) {}

  @Get(':name')
  hello(@Param('name') name: string): string {
    return this.greetings.greet(name);
  }
}
`,

  'src/greeting/greeting.service.ts': `import { Service } from 'beanwire';
import { Visitor } from './visitor.js';

const HELLOS = new Map([
  ['es', 'Hola'],
  ['fr', 'Bonjour'],
]);

/** Built once. Its \`visitor\` is always that of the request being served. */
@Service()
export class GreetingService {
  constructor(private readonly visitor: Visitor) {}

  greet(name: string): string {
    return \`\${HELLOS.get(this.visitor.language) ?? 'Hello'}, \${name}!\`;
  }
}
`,

  'src/greeting/greeting.service.test.ts': `import { Test } from 'beanwire/testing';
import { describe, expect, it } from 'vitest';
import { GreetingModule } from './greeting.module.js';
import { GreetingService } from './greeting.service.js';
import { Visitor } from './visitor.js';

describe('GreetingService', () => {
  it("uses the visitor's language", async () => {
    await using module = await Test.createTestingModule({ imports: [GreetingModule] })
      .overrideProvider(Visitor)
      .useValue({ language: 'es' })
      .compile();
    const greetings = module.get(GreetingService);

    const text = await module.runInScope('request', () => greetings.greet('Ada'));

    expect(text).toBe('Hola, Ada!');
  });
});
`,

  'src/greeting/visitor.ts': `import { Inject, RequestScope } from 'beanwire';
import { REQUEST, type FastifyRequest } from 'beanwire/http';

/** One for each request that uses it. */
@RequestScope()
export class Visitor {
  readonly language: string;

  constructor(@Inject(REQUEST) request: FastifyRequest) {
    this.language = request.headers['accept-language']?.slice(0, 2).toLowerCase() ?? 'en';
  }
}
`,
};
