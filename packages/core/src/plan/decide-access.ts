import type { Definition } from '../model/definition.js';
import type { Access, Bean } from '../model/plan.js';
import type { Point } from '../model/point.js';
import { isContextual } from '../model/scope.js';
import { isClass } from '../model/token.js';

/**
 * How `consumer` holds `target`, which it chose as `candidate`: the two differ for an alias.
 * `undefined` means that it needs a proxy, and that none can stand for the target.
 */
export function decideAccess(
  consumer: Bean,
  point: Point,
  target: Bean,
  candidate: Definition,
): Access | undefined {
  if (point.shape === 'provider') return 'provider';
  const constant = isConstantFor(consumer, target);
  if (point.site.kind === 'tie') return constant && !point.lazy ? 'direct' : 'lazy';
  if (constant) {
    // A value exists already and is in no cycle, and it may be one that no proxy can stand for.
    return point.lazy && target.definition.blueprint.source.kind !== 'value' ? 'lazy' : 'direct';
  }
  if (isProxyable(candidate) || isProxyable(target.definition)) return 'proxy';
  // A request lies within one session and one connection. A proxy is still preferred above,
  // because it builds nothing, and so starts no session, until it is used.
  const encloses = target.scope === 'session' || target.scope === 'websocket';
  return consumer.scope === 'request' && encloses ? 'direct' : undefined;
}

/** Whether one instance of `target` serves `consumer` for its whole life. */
export function isConstantFor(consumer: Bean, target: Bean): boolean {
  return !isContextual(target.scope) || target.scope === consumer.scope;
}

function isProxyable({ proxy, types }: Definition): boolean {
  return proxy || types.some(isClass);
}
