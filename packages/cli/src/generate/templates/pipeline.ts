import type { Files, Subject } from './subject.js';

interface Probe {
  /** What the test imports from `beanwire/http`, beside `Controller` and `Get`. */
  readonly imports: readonly string[];
  /** The one method of a controller that puts the class to use. */
  readonly method: string;
  readonly behaviour: string;
  readonly expectations: readonly string[];
}

/** A test that runs the class on a real route, where it needs no hand-made context. */
function testOnRoute({ className, stem }: Subject, probe: Probe): string {
  const imports = ['Controller', 'Get', ...probe.imports].toSorted().join(', ');
  return `import { ${imports} } from 'beanwire/http';
import { Test } from 'beanwire/testing';
import request from 'supertest';
import { describe, it } from 'vitest';
import { ${className} } from './${stem}.js';

@Controller()
class ProbeController {
  ${probe.method}
}

describe('${className}', () => {
  it('${probe.behaviour}', async () => {
    await using module = await Test.createTestingModule({
      controllers: [ProbeController],
      providers: [${className}],
    }).compile();
    const server = (await module.createApp()).getHttpServer();

${probe.expectations.map((line) => `    await request(server)${line};`).join('\n')}
  });
});
`;
}

export function guard(subject: Subject): Files {
  const { className, stem } = subject;
  return {
    [`${stem}.ts`]: `import { Injectable } from 'beanwire';
import type { CanActivate, ExecutionContext } from 'beanwire/http';

/** Put \`@UseGuards(${className})\` on a controller or a method. \`false\` answers 403. */
@Injectable()
export class ${className} implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    // Write your own rule: this one lets anyone read, and nobody write.
    return ['GET', 'HEAD'].includes(context.request.method);
  }
}
`,
    [`${stem}.test.ts`]: testOnRoute(subject, {
      imports: ['Post', 'UseGuards'],
      method: `@Get()
  @UseGuards(${className})
  read(): string {
    return 'read';
  }

  @Post()
  @UseGuards(${className})
  write(): void {}`,
      behaviour: 'allows a read and refuses a write',
      expectations: [`.get('/').expect(200, 'read')`, `.post('/').expect(403)`],
    }),
  };
}

export function interceptor(subject: Subject): Files {
  const { className, stem } = subject;
  return {
    [`${stem}.ts`]: `import { Injectable } from 'beanwire';
import type { ExecutionContext, Interceptor } from 'beanwire/http';

/** Put \`@UseInterceptors(${className})\` on a controller or a method. */
@Injectable()
export class ${className} implements Interceptor {
  async intercept(context: ExecutionContext, next: () => Promise<unknown>): Promise<unknown> {
    const start = performance.now();
    const result = await next();
    context.reply.header('server-timing', \`handler;dur=\${(performance.now() - start).toFixed(1)}\`);
    return result;
  }
}
`,
    [`${stem}.test.ts`]: testOnRoute(subject, {
      imports: ['UseInterceptors'],
      method: `@Get()
  @UseInterceptors(${className})
  read(): string {
    return 'read';
  }`,
      behaviour: 'times the handler and keeps its result',
      expectations: [`.get('/').expect('server-timing', /^handler;dur=/).expect(200, 'read')`],
    }),
  };
}

export function pipe(subject: Subject): Files {
  const { className, stem } = subject;
  return {
    [`${stem}.ts`]: `import { Injectable } from 'beanwire';
import { BadRequestException, type PipeTransform } from 'beanwire/http';

/** Name it after a parameter's key: \`@Query('text', ${className})\`. */
@Injectable()
export class ${className} implements PipeTransform {
  transform(value: unknown): string {
    if (typeof value !== 'string') throw new BadRequestException('Expected a text.');
    return value.trim();
  }
}
`,
    [`${stem}.test.ts`]: testOnRoute(subject, {
      imports: ['Query'],
      method: `@Get()
  read(@Query('text', ${className}) text: string): string {
    return text;
  }`,
      behaviour: 'trims a text and refuses anything else',
      expectations: [`.get('/').query({ text: ' a ' }).expect(200, 'a')`, `.get('/').expect(400)`],
    }),
  };
}

export function filter(subject: Subject): Files {
  const { className, stem } = subject;
  return {
    [`${stem}.ts`]: `import { Catch, type ExceptionFilter, type ExecutionContext } from 'beanwire/http';

/** Put \`@UseFilters(${className})\` on a controller or a method, and name your own error below. */
@Catch(RangeError)
export class ${className} implements ExceptionFilter {
  catch(error: RangeError, context: ExecutionContext): object {
    context.reply.code(422);
    return { message: error.message };
  }
}
`,
    [`${stem}.test.ts`]: testOnRoute(subject, {
      imports: ['UseFilters'],
      method: `@Get()
  @UseFilters(${className})
  read(): void {
    throw new RangeError('Too far');
  }`,
      behaviour: 'answers a RangeError with 422',
      expectations: [`.get('/').expect(422, { message: 'Too far' })`],
    }),
  };
}
