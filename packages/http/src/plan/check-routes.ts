import { types } from 'node:util';
import { nearest, type Report } from 'beanwire/extension';
import { METHOD_OF } from '../declare/pipeline-decorators.js';
import type { Stage } from '../declare/facts.js';
import {
  answersItself,
  beansOf,
  pipesOf,
  type Endpoint,
  type Route,
  type Step,
} from './endpoint.js';
import { shapesOf } from './paths.js';

/** Reports two handlers for one method and path. `routes` include their mount and prefix. */
export function checkDuplicates(routes: readonly Route[], report: Report): void {
  const seen = new Map<string, Route>();
  const keyed = routes.flatMap((route) =>
    shapesOf(route.path).map((shape) => ({ route, key: `${route.method} ${shape}` })),
  );
  for (const { route, key } of keyed) {
    const { method, path, endpoint } = route;
    const first = seen.get(key);
    if (!first) seen.set(key, route);
    else {
      const titles = [first.endpoint.title, endpoint.title].toSorted().join(' and ');
      report.problem({
        code: 'DUPLICATE_ROUTE',
        message: `${method} ${path} has two handlers: ${titles}.\nFix: change the path of one, or remove it.`,
      });
    }
  }
}

/** Warns of a parameter that would arrive as text although its annotation promises otherwise. */
export function checkConversions({ title, parameters }: Endpoint, report: Report): void {
  for (const parameter of parameters) {
    if (!parameter) continue;
    const { facts, annotation, steps, sharedPipes } = parameter;
    const isText =
      (facts.source === 'Param' || facts.source === 'Query') && facts.name !== undefined;
    const erased = annotation === undefined || annotation === Object;
    if (!isText || !erased || steps.length > 0 || sharedPipes.length > 0) continue;
    report.warn({
      code: 'UNCONVERTED_PARAMETER',
      message:
        `${title}, @${facts.source}('${facts.name}'), arrives as it was sent: the build kept no type for it, as happens with a union or with no annotation.\n` +
        'Fix: annotate it as number, boolean or string (for an optional one, "all?: boolean" or "page: number = 1"), or give it a schema or a pipe.',
    });
  }
}

/** Warns of a `@Param` that none of its endpoint's `paths` can fill. */
export function checkPathParameters(endpoint: Endpoint, paths: string[], report: Report): void {
  const names = paths.flatMap((path) => path.match(/(?<=:)\w+|\*$/g) ?? []);
  for (const parameter of endpoint.parameters) {
    const name = parameter?.facts.source === 'Param' ? parameter.facts.name : undefined;
    if (name === undefined || names.includes(name)) continue;
    const meant = nearest(name, names);
    report.warn({
      code: 'UNKNOWN_PATH_PARAMETER',
      message:
        `${endpoint.title}, @Param('${name}'), is always undefined: ${paths.join(' and ')} has no :${name}.\n` +
        `Fix: ${meant ? `write @Param('${meant}')` : `add :${name} to the path`}.`,
    });
  }
}

/** Finds what a handler's own signature shows to be wrong. */
export function checkSignature(
  { title, type, key, facts, parameters, interceptors }: Endpoint,
  report: Report,
): void {
  const method: unknown = type.prototype[key];
  // The class stands in for the method of a gateway's upgrade, and its parameters are beans.
  if (typeof method !== 'function' || key === 'constructor') return;
  const bare = Array.from({ length: method.length }, (_, index) => index).find(
    (index) => !parameters[index],
  );
  if (bare !== undefined) {
    report.warn({
      code: 'UNDECORATED_PARAMETER',
      message:
        `${title}, parameter ${bare + 1}, is always undefined: no decorator says where its value comes from.\n` +
        `Fix: mark it with ${facts.routes ? '@Body(), @Query(), @Param()' : '@MessageBody(), @ConnectedSocket()'} or the like. Beans are injected in the constructor.`,
    });
  }
  const mayIterate = facts.eventStream || interceptors.length > 0;
  if (types.isGeneratorFunction(method) && facts.routes && !mayIterate) {
    report.problem({
      code: 'INVALID_DECORATOR',
      message:
        `${title} is a generator, which would be answered as {}.\n` +
        'Fix: mark it @Sse() for events, or return Readable.from(…) for a download.',
    });
  }
}

/** A handler that sends the response itself would go around the schema, and leak what it hides. */
export function checkResponseSchema(endpoint: Endpoint, report: Report): void {
  const { title, facts } = endpoint;
  if (!facts.responseSchema || !answersItself(endpoint)) return;
  report.problem({
    code: 'INVALID_DECORATOR',
    message:
      `${title} has @ResponseSchema, which cannot filter what the handler sends through @Res().\n` +
      'Fix: write @Res({ passthrough: true }), and return the body.',
  });
}

/** Refuses a bean that is known to lack the method that it would be called by. */
export function checkParticipants(endpoint: Endpoint, report: Report): void {
  const stages: [Stage, readonly Step[]][] = [
    ['guards', endpoint.guards],
    ['interceptors', endpoint.interceptors],
    ['pipes', pipesOf(endpoint)],
    ['filters', endpoint.filters.flat()],
  ];
  for (const [stage, members] of stages) {
    const method = METHOD_OF[stage];
    for (const { definition } of beansOf(members)) {
      const { source } = definition.blueprint;
      if (source.kind !== 'class' || mayHave(source.type, method)) continue;
      report.problem({
        code: 'INVALID_PARTICIPANT',
        message:
          `${definition.title} (${definition.module.name}) is used among the ${stage}, but has no ${method} method.\n` +
          `Fix: add the method, or ${stage === 'pipes' ? 'to validate, give a Standard Schema (zod, valibot) in the place of the class' : 'move the class to the stage that it was written for'}.`,
      });
    }
  }
}

/** A method may also be a field that holds a function, which only the source shows. */
function mayHave(type: { prototype: object }, method: string): boolean {
  if (method in type.prototype) return true;
  for (let next: unknown = type; typeof next === 'function'; next = Reflect.getPrototypeOf(next)) {
    if (Function.prototype.toString.call(next).includes(method)) return true;
  }
  return false;
}
