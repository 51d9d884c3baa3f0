import { fixForMissing } from '../declare/built-ins.js';
import { factsOf } from '../declare/facts.js';
import { nearest } from '../errors/nearest.js';
import {
  MINIFIED_NAMES,
  missingBean,
  notExported,
  notImported,
  type Request,
} from '../errors/wiring-problems.js';
import { describeToken, looksMinified } from '../errors/wording.js';
import type { Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import type { Problem } from '../model/problem.js';
import { isClass, tokenName, type Token } from '../model/token.js';
import { qualifierValuesOf } from './catalog.js';
import { describeDropped, droppedBeans, droppingFilter } from './dropped-beans.js';
import { seesEverything } from './find-candidates.js';
import { closure } from './graph.js';
import { sortedBy } from './grouping.js';
import type { Inventory } from './read-container.js';

/** Whether a point lacks its bean because of a mistake that has been reported already. */
export function isKnockOn(inventory: Inventory, { consumer, point }: Request): boolean {
  const { catalog, inactive, inactiveCatalog } = inventory;
  if (inactiveCatalog.considered(point).some((bean) => inactive.get(bean)!.broken)) return true;
  const { token } = point;
  if (!consumer || token === undefined || inactiveCatalog.ofType(token).length > 0) return false;
  if (comesThroughImportCycle(inventory, consumer.module, token)) return true;
  return consumer.module.imports.some(
    (module) =>
      module.exportedTokens.includes(token) &&
      inventory.visibility.isActive(module) &&
      catalog.visible(module, token).length === 0,
  );
}

/** Whether a module with an `undefined` import is itself imported by an exporter of `token`. */
function comesThroughImportCycle(
  { catalog, visibility }: Inventory,
  module: ModuleNode,
  token: Token,
): boolean {
  if (!module.problems.some(({ code }) => code === 'INVALID_MODULE')) return false;
  const exported = catalog.ofType(token).filter((bean) => visibility.exports(bean.module, bean));
  const below = exported.flatMap((bean) => bean.module.imports);
  return closure(below, ({ imports }) => imports).has(module);
}

/** Says why a point has no candidate, and what would give it one. */
export function diagnoseMissing(inventory: Inventory, request: Request): Problem {
  const considered = inventory.catalog.considered(request.point);
  const hidden = considered.filter((bean) => !droppingFilter(request, bean));
  if (hidden.length > 0 && !seesEverything(request))
    return diagnoseHidden(inventory, request, request.consumer!.module, hidden);

  const lines = describeDropped(droppedBeans(inventory, request));
  const named = request.point.filters.some(({ name }) => name !== undefined);
  const minified = named && considered.some(looksMinified) ? [MINIFIED_NAMES] : [];
  return missingBean(request, [...lines, ...minified], fixFor(inventory, request));
}

/** Of the beans that fit but cannot be seen, speaks of the one that takes the smallest edit. */
function diagnoseHidden(
  { visibility }: Inventory,
  request: Request,
  module: ModuleNode,
  hidden: readonly Definition[],
): Problem {
  const sources = visibility.sourcesOf(module).complete();
  const isNear = (bean: Definition): boolean =>
    sources.has(bean.module) || visibility.globals.has(bean.module);
  const isExported = (bean: Definition): boolean => visibility.exports(bean.module, bean);
  const bean = sortedBy(
    hidden,
    (one) => `${isNear(one) ? 0 : isExported(one) ? 1 : 2} ${one.module.name} ${one.title}`,
  )[0]!;
  return isNear(bean)
    ? notExported(request, bean, module)
    : notImported(request, bean, module, isExported(bean));
}

function fixFor(inventory: Inventory, request: Request): string {
  const { catalog, inactiveCatalog, definitions } = inventory;
  const { consumer, point } = request;
  const { token, filters } = point;
  const home = consumer?.module.name ?? 'a module';
  const dormant = inactiveCatalog
    .considered(point)
    .filter((bean) => !droppingFilter(request, bean));
  if (dormant.length > 0) {
    const profiles = `the active profiles are: ${inventory.profiles.join(', ')}`;
    return `activate ${dormant.length > 1 ? 'one' : 'it'} (${profiles}), or provide another in ${home}`;
  }

  const considered = token === undefined ? definitions : catalog.ofType(token);
  const known = new Set(considered.flatMap((bean) => [...qualifierValuesOf(bean)]));
  for (const { name } of filters) {
    const meant = name === undefined || known.has(name) ? undefined : nearest(name, known);
    if (meant !== undefined) return `correct the name. Did you mean '${meant}'?`;
  }
  if (token === undefined) return `correct the name, or provide a bean with it in ${home}`;
  if (considered.length > 0) return `change what is asked for, or provide a bean that matches`;
  return fixForMissing(token) ?? fixForToken(token, [...catalog.types()], home);
}

function fixForToken(token: Token, provided: readonly Token[], home: string): string {
  const name = describeToken(token);
  if (provided.some((other) => typeof other !== 'string' && tokenName(other) === tokenName(token)))
    return `a different token is also called ${tokenName(token)}: use the same one in both places, or provide this one in ${home}`;
  const strings = provided.filter((other) => typeof other === 'string');
  const meant = typeof token === 'string' ? nearest(token, strings) : undefined;
  if (meant !== undefined) return `correct the token. Did you mean '${meant}'?`;
  if (!isClass(token)) return `add a provider of ${name} to the providers of ${home}`;
  if (factsOf(token)?.marked) return `add ${name} to the providers of ${home}`;
  // Neither `abstract` nor `implements` leaves a trace at run time.
  return `add ${name} to the providers of ${home}; if it is abstract, add a subclass, or { provide: ${name}, useClass: … }`;
}
