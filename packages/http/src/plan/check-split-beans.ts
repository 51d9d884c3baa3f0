import type { Bean, Report } from 'beanwire/extension';
import { endpointBeans, endpointsOf, type Route } from './endpoint.js';

/**
 * Warns where one request to a mount would meet two instances of a request bean: the mount's own,
 * and the root's, through a global guard or a bean that the containers share.
 */
export function checkSplitBeans(mount: string, routes: readonly Route[], report: Report): void {
  const holders = new Map<Bean, Bean | undefined>();
  for (const bean of routes.flatMap(endpointsOf).flatMap(endpointBeans))
    holders.set(bean, undefined);
  for (const holder of holders.keys()) {
    for (const { bean } of holder.injections.flatMap(({ links }) => links)) {
      if (!holders.has(bean)) holders.set(bean, holder);
    }
  }
  const held = [...holders].filter(([{ scope }, holder]) => scope === 'request' && holder);
  const rootHolders = new Map(
    held
      .filter(([bean]) => bean.container === 0)
      .map(([bean, holder]) => [bean.definition.token, holder]),
  );
  for (const [{ container, definition }, holder] of held) {
    const rootHolder = rootHolders.get(definition.token);
    if (container === 0 || !rootHolder) continue;
    report.warn({
      code: 'SPLIT_REQUEST_BEAN',
      message:
        `A request to ${mount} has two instances of ${definition.title}: ${rootHolder.definition.title} uses the root's, and ${holder!.definition.title} the mount's.\n` +
        "Fix: if they must agree, keep that state on REQUEST, which they share, or import the mount's module in the root instead of mounting it.",
    });
  }
}
