import type { Files, Subject } from './subject.js';

export function module({ className, stem }: Subject): Files {
  return {
    [`${stem}.ts`]: `import { Module } from 'beanwire';

@Module({
  imports: [],
  controllers: [],
  providers: [],
})
export class ${className} {}
`,
    [`${stem}.test.ts`]: `import { Test } from 'beanwire/testing';
import { describe, expect, it } from 'vitest';
import { ${className} } from './${stem}.js';

describe('${className}', () => {
  it('starts and stops on its own', async () => {
    const module = await Test.createTestingModule({ imports: [${className}] }).compile();

    await expect(module.close()).resolves.toBeUndefined();
  });
});
`,
  };
}

export function service({ className, stem }: Subject): Files {
  return {
    [`${stem}.ts`]: `import { Service } from 'beanwire';

@Service()
export class ${className} {}
`,
    [`${stem}.test.ts`]: `import { Test } from 'beanwire/testing';
import { describe, expect, it } from 'vitest';
import { ${className} } from './${stem}.js';

describe('${className}', () => {
  it('can be built', async () => {
    await using module = await Test.createTestingModule({ providers: [${className}] }).compile();

    expect(module.get(${className})).toBeInstanceOf(${className});
  });
});
`,
  };
}

export function controller({ className, stem, kebab }: Subject): Files {
  return {
    [`${stem}.ts`]: `import { Controller, Get } from 'beanwire/http';

@Controller('${kebab}')
export class ${className} {
  @Get()
  list(): string[] {
    return [];
  }
}
`,
    [`${stem}.test.ts`]: `import { Test } from 'beanwire/testing';
import request from 'supertest';
import { describe, it } from 'vitest';
import { ${className} } from './${stem}.js';

describe('${className}', () => {
  it('answers GET /${kebab}', async () => {
    await using module = await Test.createTestingModule({ controllers: [${className}] }).compile();
    const app = await module.createApp();

    await request(app.getHttpServer()).get('/${kebab}').expect(200, []);
  });
});
`,
  };
}

export function gateway({ className, stem, kebab }: Subject): Files {
  return {
    [`${stem}.ts`]: `import { MessageBody, SubscribeMessage, WebSocketGateway } from 'beanwire/http';

@WebSocketGateway('/${kebab}')
export class ${className} {
  /** Answers the frame \`{ "event": "echo", "data": … }\` with the same. */
  @SubscribeMessage('echo')
  echo(@MessageBody() data: unknown): unknown {
    return data;
  }
}
`,
    [`${stem}.test.ts`]: `import { Test } from 'beanwire/testing';
import { describe, expect, it } from 'vitest';
import { ${className} } from './${stem}.js';

describe('${className}', () => {
  it('echoes a message', async () => {
    await using module = await Test.createTestingModule({ controllers: [${className}] }).compile();

    expect(module.get(${className}).echo('hello')).toBe('hello');
  });
});
`,
  };
}
