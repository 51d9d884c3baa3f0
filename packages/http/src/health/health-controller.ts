import type { FastifyReply } from 'fastify';
import { Res } from '../declare/parameter-decorators.js';
import { Controller, Get } from '../declare/route-decorators.js';
import { bareProblem, PROBLEM_TYPE } from '../errors/problem-document.js';
import { Readiness } from './readiness.js';

/** Serves `HealthModule`'s routes. A global guard can let them pass by `context.controller`. */
@Controller('health')
export class HealthController {
  constructor(private readonly readiness: Readiness) {}

  @Get('live')
  live(@Res() reply: FastifyReply): void {
    reply.header('cache-control', 'no-store').send({ status: 'up' });
  }

  // It sends its 503 itself: an exception would be logged as a failure, and a filter could hide it.
  @Get('ready')
  async ready(@Res() reply: FastifyReply): Promise<void> {
    const { readiness } = this;
    const checks = readiness.closing ? {} : await readiness.check();
    const failing = Object.keys(checks).filter((name) => checks[name] !== 'up');
    reply.header('cache-control', 'no-store');
    if (!readiness.closing && failing.length === 0)
      return void reply.send({ status: 'up', checks });

    const detail = readiness.closing ? 'Shutting down.' : `Not ready: ${failing.join(', ')}.`;
    reply
      .code(503)
      .type(PROBLEM_TYPE)
      .send({ ...bareProblem(503), detail, checks });
  }
}
