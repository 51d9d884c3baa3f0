import { readBlueprint } from '../declare/read-blueprint.js';
import { readProvider } from '../declare/read-provider.js';
import type { Definition } from '../model/definition.js';
import { makePoint, type Point } from '../model/point.js';
import type { Activation } from './activation.js';
import type { Draft } from './extension-points.js';
import type { Findings } from './findings.js';
import { addTo } from './grouping.js';
import { nameBeans } from './name-beans.js';

/** A point that holds nothing and forms no cycle: it only says that `target` may be used. */
export function softTie(target: Definition, reason: string): Point {
  return makePoint({ kind: 'tie', reason }, target.token, { pinned: target, lazy: true });
}

/** What extensions rewrite a container through. The ties that they add go to `ties`. */
export function makeDraft(
  container: number,
  activation: Activation,
  ties: Map<Definition, Point[]>,
  { problem, warn }: Findings,
): Draft {
  return {
    container,
    root: activation.root,
    modules: activation.modules,
    profiles: activation.context.profiles,
    definitions: activation.definitions,
    get inactive() {
      return [...activation.inactive.keys()];
    },
    problem,
    warn,
    names() {
      const { definitions } = activation;
      const copies = definitions.map((definition) => ({ ...definition }));
      nameBeans(copies, { problem() {}, warn() {} });
      return new Map(definitions.map((definition, index) => [definition, copies[index]!.name]));
    },
    add(module, provider) {
      const definitions = readProvider(module, provider);
      for (const definition of definitions) activation.register(definition);
      return definitions[0];
    },
    replace(definition, recipe) {
      definition.blueprint = readBlueprint(definition, definition.token, recipe);
    },
    tie(consumer, target, reason) {
      addTo(ties, consumer, softTie(target, reason));
    },
  };
}
