import type { Token } from 'beanwire';
import type { Class, Definition, Plan } from 'beanwire/extension';
import { sharedFacts, type MemberKey, type Stage } from '../declare/facts.js';
import { isSchema } from '../pipeline/validate.js';
import { APP_FILTER, APP_GUARD, APP_INTERCEPTOR, APP_PIPE } from '../tokens.js';
import type { Endpoint, Participant } from './endpoint.js';
import type { NamedClasses } from './named-classes.js';
import { addUp, type ControllerFacts } from './read-controller.js';

export type Globals = Record<Stage, Participant[]>;

/** The root's global guards and their kin, then a mount's own. */
export function findGlobals(plan: Plan, container: number): Globals {
  const covering = [...new Set([0, container])].map((index) => plan.containers[index]!);
  const all = (token: Token): Participant[] =>
    [...new Set(covering.flatMap((part) => part.findAll(token)))].map((bean) => ({ bean }));
  return {
    guards: all(APP_GUARD),
    interceptors: all(APP_INTERCEPTOR),
    pipes: all(APP_PIPE),
    filters: all(APP_FILTER),
  };
}

/** What is the same for every endpoint of a container. */
export interface Surroundings {
  readonly plan: Plan;
  readonly globals: Globals;
  readonly named: NamedClasses;
}

/** Gathers all that stands around one method. */
export function makeEndpoint(
  { plan, globals, named }: Surroundings,
  definition: Definition,
  controller: ControllerFacts,
  key: MemberKey,
): Endpoint {
  const participants = (members: readonly unknown[]): Participant[] =>
    members.flatMap((member): Participant[] => {
      const found = named.definitionOf(definition.module, member);
      if (!found) return [{ instance: member as object }];
      const bean = plan.beanOf(found);
      return bean ? [{ bean }] : [];
    });
  const method = controller.methods.get(key)!;
  const facts = { ...method, ...addUp(controller, method) };
  const pipes = [...globals.pipes, ...participants(facts.pipes)];
  return {
    title: `${controller.type.name}.${String(key)}`,
    type: controller.type,
    key,
    controller: { bean: plan.beanOf(definition)! },
    facts,
    guards: [...globals.guards, ...participants(facts.guards)],
    interceptors: [...globals.interceptors, ...participants(facts.interceptors)],
    parameters: Array.from(
      method.parameters ?? [],
      (parameter, index) =>
        parameter && {
          facts: parameter,
          annotation: method.annotations?.[index] as Class | undefined,
          sharedPipes: parameter.piped ? pipes : [],
          steps: parameter.steps.flatMap((step) =>
            isSchema(step) ? [{ schema: step }] : (participants([step]) as never[]),
          ),
        },
    ),
    filters: [participants(method.filters), participants(controller.filters), globals.filters],
  };
}

/** An endpoint of the framework's own, such as the 404. Only the root's global filters cover it. */
export function ownEndpoint(plan: Plan, title: string, instance: object, key: MemberKey): Endpoint {
  return {
    title,
    type: instance.constructor as Class,
    key,
    controller: { instance },
    facts: sharedFacts(),
    guards: [],
    interceptors: [],
    parameters: [],
    filters: [findGlobals(plan, 0).filters],
  };
}
