import { applyDecorators, type Decorator } from 'beanwire';
import { httpDecorator } from '../declare/http-decorator.js';
import { plainDecorator } from '../declare/parameter-decorators.js';
import { routeDecorator, type Paths } from '../declare/route-decorators.js';
import { endingOf } from './ending.js';

/** Answers GET with server-sent events. The method returns an async iterable of `SseEvent`. */
export function Sse(path?: Paths): Decorator {
  return applyDecorators(
    routeDecorator('Sse', 'GET', path),
    httpDecorator('Sse', { onMethod: (facts) => (facts.eventStream = true) }),
  );
}

/** An `AbortSignal` that aborts when the stream ends. It wakes a generator that is waiting. */
export function SseSignal(): Decorator {
  return plainDecorator('SseSignal', (context) => endingOf(context).signal);
}
