import { token } from 'beanwire';
import type { Class, Definition, Draft, ModuleNode } from 'beanwire/extension';
import type { Stage } from '../declare/facts.js';
import { isSchema } from '../pipeline/validate.js';
import type { ControllerFacts } from './read-controller.js';

/** Gives each class that `@UseGuards` or its kin names a definition, so that none needs listing. */
export class NamedClasses {
  private readonly found = new Map<ModuleNode, Map<unknown, Definition>>();
  private readonly provided = new Map<unknown, Definition[]>();
  private readonly inactive: Set<Definition>;

  constructor(private readonly draft: Draft) {
    this.inactive = new Set(draft.inactive);
    // Inactive ones first: the last of a token is the one that counts.
    for (const definition of [...this.inactive, ...draft.definitions]) {
      const active = this.provided.get(definition.token)?.filter((one) => !this.inactive.has(one));
      this.provided.set(definition.token, [...(active ?? []), definition]);
    }
  }

  definitionOf(module: ModuleNode, member: unknown): Definition | undefined {
    return this.found.get(module)?.get(member);
  }

  register({ module, title }: Definition, controller: ControllerFacts): void {
    const found = this.found.get(module) ?? new Map<unknown, Definition>();
    this.found.set(module, found);
    for (const [stage, type] of namedIn(controller)) {
      if (!found.has(type)) found.set(type, this.find(module, type));
      // An inactive interceptor or filter is left out. Leaving these out would let anything through.
      if (this.inactive.has(found.get(type)!) && (stage === 'guards' || stage === 'pipes')) {
        this.draft.problem({
          code: 'MISSING_BEAN',
          message:
            `${title} (${module.name}) names ${type.name} among its ${stage}, but a profile or a condition has turned it off.\n` +
            `Fix: provide a stand-in for the other profiles: { provide: ${type.name}, useClass: …, profile: … }.`,
        });
      }
    }
  }

  private find(module: ModuleNode, type: Class): Definition {
    const { draft } = this;
    const provided = this.provided.get(type) ?? [];
    if (provided.length === 1) return provided[0]!;
    // Among several, the planner chooses, as it would for a point in this module.
    const provider =
      provided.length === 0 ? type : { provide: token(type.name), useExisting: type };
    const before = draft.definitions.length;
    const added = draft.add(module, provider);
    if (draft.definitions.length === before) this.inactive.add(added);
    return added;
  }
}

function* namedIn(controller: ControllerFacts): Iterable<[Stage, Class]> {
  const classes = (stage: Stage, members: readonly unknown[]): [Stage, Class][] =>
    members.flatMap((one) =>
      typeof one === 'function' && !isSchema(one) ? [[stage, one as Class]] : [],
    );
  for (const facts of [controller, ...controller.methods.values()]) {
    for (const stage of ['guards', 'interceptors', 'pipes', 'filters'] as const) {
      yield* classes(stage, facts[stage]);
    }
  }
  for (const { parameters = [] } of controller.methods.values()) {
    for (const parameter of parameters) yield* classes('pipes', parameter?.steps ?? []);
  }
}
