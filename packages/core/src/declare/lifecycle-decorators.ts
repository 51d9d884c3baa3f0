import { makeDecorator, type Decorator } from './make-decorator.js';

/** Runs this method once the bean's points are set. It is awaited before any consumer gets the bean. */
export function PostConstruct(): Decorator {
  return makeDecorator('PostConstruct', { onMethod: (method) => (method.init = true) });
}

/** Runs this method when the bean's scope ends. It is awaited before what the bean uses is destroyed. */
export function PreDestroy(): Decorator {
  return makeDecorator('PreDestroy', { onMethod: (method) => (method.destroy = true) });
}
