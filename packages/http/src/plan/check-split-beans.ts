import type { Bean, Report } from 'beanwire/extension';
import { endpointBeans, endpointsOf, type Route } from './endpoint.js';

/**
 * Warns where one request to a mount would meet two instances of a request bean: the mount's own,
 * and another container's, through a global guard or a bean that the containers share.
 */
export function checkSplitBeans(mount: string, routes: readonly Route[], report: Report): void {
  const holders = new Map<Bean, Bean | undefined>();
  for (const bean of routes.flatMap(endpointsOf).flatMap(endpointBeans))
    holders.set(bean, undefined);
  for (const holder of holders.keys()) {
    for (const { bean } of holder.links) {
      if (!holders.has(bean)) holders.set(bean, holder);
    }
  }
  const held = [...holders].filter(([{ scope }, holder]) => scope === 'request' && holder);
  const first = new Map<unknown, [Bean, Bean | undefined]>();
  for (const [bean, holder] of held.toSorted(([a], [b]) => a.container - b.container)) {
    const { token, title } = bean.definition;
    const [other, otherHolder] = first.get(token) ?? [];
    if (!other) first.set(token, [bean, holder]);
    if (!other || other.container === bean.container) continue;
    report.warn({
      code: 'SPLIT_REQUEST_BEAN',
      message:
        `A request to ${mount} has two instances of ${title}: ${otherHolder!.definition.title} uses another container's, and ${holder!.definition.title} the mount's.\n` +
        "Fix: if they must agree, keep that state on REQUEST, which they share, or import the mount's module in the root instead of mounting it.",
    });
  }
}
