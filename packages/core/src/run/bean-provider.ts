import type { BeanProvider } from '../model/container.js';
import type { Builder } from './builder.js';
import { makePreparer, type Preparer } from './preparer.js';
import type { Scope } from './scope.js';

/** Looks a bean up for `@InjectProvider`. */
export function makeProvider(target: Builder, consumer: string): BeanProvider<unknown> {
  // During a request, a prototype ends with that request. Any other belongs to the caller.
  const owner = (): Scope | undefined => {
    const request = target.engine.carrier.find('request')?.scope as Scope | undefined;
    return request?.ended ? undefined : request;
  };
  return makeLookup(target, consumer, target.isPrototype ? owner : undefined);
}

/** Looks a bean up for the container, which leaves every prototype to its caller. */
export function makeLookup(
  target: Builder,
  consumer?: string,
  owner?: () => Scope | undefined,
): BeanProvider<unknown> {
  const { bean, engine } = target;
  const { source } = bean.definition.blueprint;
  if (source.kind === 'factory' && source.perConsumer) {
    const get = (): unknown => (target.get() as (name: string | undefined) => unknown)(consumer);
    return { get, resolve: async () => get() };
  }
  let prepare: Preparer | undefined | null = null;
  return {
    get() {
      const scope = owner?.();
      return scope ? target.getIn(scope) : target.get();
    },
    async resolve() {
      if (prepare === null) prepare = makePreparer(engine, engine.plan.toPrepare([bean]));
      // What a construction can reach may include its own bean, which it must not wait for.
      if (prepare && !engine.assembler.caller()) await prepare();
      const scope = owner?.();
      return scope ? target.resolveIn(scope) : target.resolve();
    },
  };
}
