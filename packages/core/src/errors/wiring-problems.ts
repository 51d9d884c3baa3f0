import type { Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import type { Point } from '../model/point.js';
import type { Problem } from '../model/problem.js';
import {
  abridged,
  describeBean,
  describeSite,
  describeToken,
  describeValue,
  describeWanted,
  listed,
  looksMinified,
  problem,
  siteName,
} from './wording.js';

/** Who asked for what. A lookup through the container has no consumer. */
export interface Request {
  readonly consumer: Definition | undefined;
  readonly point: Point;
}

export function describeAsker({ consumer, point }: Request): string {
  return consumer ? describeSite(consumer, point.site) : 'A lookup';
}

function needs(request: Request): string {
  return `${describeAsker(request)} needs ${describeWanted(request.point)}`;
}

/** Names in a fixed order, so that a message does not depend on the order of registration. */
function names(definitions: readonly Definition[]): string[] {
  const all = definitions.map(({ baseName }) => baseName);
  const clashes = new Set(all).size < all.length;
  return definitions
    .map((d) => (clashes ? `${d.baseName} in ${d.module.name}` : d.baseName))
    .toSorted();
}

export function missingBean(request: Request, dropped: string[], fix: string): Problem {
  const outcome = dropped.length === 0 ? 'which no module provides' : 'and no bean fits';
  return problem(
    'MISSING_BEAN',
    `${needs(request)}, ${outcome}.`,
    ...dropped,
    `Fix: ${fix}${fix.endsWith('?') ? '' : '.'}`,
  );
}

export function notExported(request: Request, bean: Definition, importer: ModuleNode): Problem {
  const wanted = exportName(request, bean);
  return problem(
    'NOT_EXPORTED',
    `${needs(request)}.`,
    `${wanted} is provided by ${bean.module.name}, which ${bean.module.global ? 'is global' : `${importer.name} imports`}, but is not exported.`,
    `Fix: add ${wanted} to the exports of ${bean.module.name}.`,
  );
}

export function notImported(
  request: Request,
  bean: Definition,
  importer: ModuleNode,
  exported: boolean,
): Problem {
  const wanted = exportName(request, bean);
  const home = bean.module.name;
  return problem(
    'NOT_IMPORTED',
    `${needs(request)}.`,
    `${wanted} is provided by ${home}, which ${importer.name} does not import.`,
    `Fix: add ${home} to the imports of ${importer.name}${exported ? '' : `, and ${wanted} to the exports of ${home}`}.`,
  );
}

function exportName({ point }: Request, bean: Definition): string {
  return describeWanted({ ...point, token: point.token ?? bean.token, filters: [] });
}

export function ambiguousBean(
  request: Request,
  tied: readonly Definition[],
  tie: 'primary' | 'priority' | undefined,
  notes: string[],
): Problem {
  const [state, byStanding] = {
    primary: ['are @Primary()', 'keep @Primary() on only one'],
    priority: ['share the lowest @Priority', 'give one a lower @Priority'],
    none: ['match', 'mark one of them @Primary()'],
  }[tie ?? 'none'];
  const wanted = describeWanted(request.point).replace(/^a /, '');
  return problem(
    'AMBIGUOUS_BEAN',
    `${describeAsker(request)} needs one ${wanted}, and ${tied.length} ${state}: ${abridged(names(tied))}.`,
    ...notes,
    `Fix: ${chooseByName(request, tied)}, or ${byStanding}.`,
  );
}

function chooseByName({ consumer, point }: Request, tied: readonly Definition[]): string {
  if (point.site.kind === 'alias') return 'give useExisting a token that only one of them has';
  const pick = tied.map(({ baseName }) => baseName).toSorted()[0]!;
  const choose = (name: string): string => {
    if (!consumer) return `pass { name: '${name}' }`;
    return point.site.kind === 'entry'
      ? `write the entry as { token: ${describeToken(point.token!)}, qualifier: '${name}' }`
      : `add @Qualifier('${name}') here`;
  };
  const namesakes = tied.filter(({ baseName }) => baseName === pick);
  return namesakes.length > 1 || tied.some(looksMinified)
    ? `give each an explicit name and ${choose('name')}`
    : choose(pick);
}

export const MINIFIED_NAMES =
  "(The classes seem to be minified, which changes the names derived from them. Give the beans explicit names: @Injectable('name').)";

export function unmatchedName(name: string): string {
  return `(None is named like the parameter, "${name}". If a bundler renamed it or the classes, give the beans explicit names and use @Qualifier.)`;
}

export function fragileName(request: Request, winner: Definition, otherwise: Definition): Problem {
  return problem(
    'FRAGILE_NAME',
    `${describeAsker(request)} gets ${winner.baseName} because of a name that a bundler may change. It would then get ${otherwise.baseName}.`,
    `Fix: use an explicit name: @Qualifier('${winner.baseName}') here${winner.nameOrigin === 'class' ? `, and @Injectable('${winner.baseName}') on ${winner.title}` : ''}.`,
  );
}

export function duplicateName(namesakes: readonly Definition[]): Problem {
  const [{ baseName, module }] = namesakes as [Definition];
  return problem(
    'DUPLICATE_BEAN',
    `${module.name} has ${namesakes.length} beans named '${baseName}': ${listed(namesakes.map(({ title }) => title).toSorted())}.`,
    'Fix: give each a name of its own.',
  );
}

export function duplicateKey(request: Request, namesakes: readonly Definition[]): Problem {
  return problem(
    'DUPLICATE_BEAN',
    `${describeAsker(request)} maps beans by name, and ${listed(namesakes.map(describeBean).toSorted())} are each named '${namesakes[0]!.name}'.`,
    'Fix: give each a name of its own, or collect them with @InjectAll.',
  );
}

/** Each step's point leads to the next step's consumer, and the last back to the first. */
export function circularDependency(
  steps: readonly { consumer: Definition; point: Point }[],
): Problem {
  const next = (index: number): Definition => steps[(index + 1) % steps.length]!.consumer;
  const { consumer, point } = steps[0]!;
  return problem(
    'CIRCULAR_DEPENDENCY',
    `${[...steps.map((step) => step.consumer.title), consumer.title].join(' → ')}.`,
    steps.map((step, index) => describeStep(step.consumer, step.point, next(index))).join('\n'),
    `Fix: ${breakCycle(consumer, point, next(0))}.`,
  );
}

function describeStep(consumer: Definition, { site }: Point, target: Definition): string {
  return site.kind === 'receiver'
    ? `${describeBean(consumer)} is called on ${target.title}.`
    : `${describeSite(consumer, site)} needs ${target.title}.`;
}

function breakCycle(consumer: Definition, point: Point, target: Definition): string {
  const token = describeWanted({ ...point, token: point.token ?? target.token, filters: [] });
  const place = `${siteName(point.site)} of ${consumer.title}`;
  switch (point.site.kind) {
    case 'parameter':
    case 'field':
      return `add @Lazy(() => ${token}) to ${place}`;
    case 'entry':
      return `write ${place} as { token: ${token}, lazy: true }`;
    default:
      return `remove or repoint ${place}`;
  }
}

/** An `inject` list has no entry for a `BeanProvider`. */
function lookUpInstead({ point }: Request): string {
  return point.site.kind === 'entry'
    ? 'inject Container here to look it up'
    : 'use @InjectProvider here';
}

export function notProxyable(request: Request, bean: Definition): Problem {
  return problem(
    'NOT_PROXYABLE',
    `${needs(request)}, which has ${bean.scope} scope, so it would get a proxy.`,
    `${bean.title} has no class among its types, and a proxy cannot stand for a value such as false or null.`,
    `Fix: ${lookUpInstead(request)}. Or, if the bean is always an object, ${bean.configuration ? 'give it a class with @Bean({ provides: T })' : 'add proxy: true to its provider'}.`,
  );
}

export function lazyAsyncPrototype(request: Request, bean: Definition): Problem {
  return problem(
    'BEAN_NOT_READY',
    `${needs(request)} lazily, but ${bean.title} is a prototype that must be awaited, and a proxy cannot wait.`,
    `Fix: ${lookUpInstead(request)}, and await its resolve().`,
  );
}

export function notAToken(value: unknown): Problem {
  return problem(
    'UNKNOWN_TYPE',
    `A lookup has the token ${describeValue(value)}.`,
    'Fix: use a class, a token(), a string or a symbol.',
  );
}
