import { badToken, unknownScope } from '../errors/declaration-problems.js';
import { describeBean } from '../errors/wording.js';
import type { Blueprint, BuiltInTraits, Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import {
  className,
  isClass,
  isToken,
  tokenName,
  type AbstractClass,
  type Token,
} from '../model/token.js';
import { typesOf } from './bean-types.js';
import type { BeanFacts } from './facts.js';
import { dereference } from './read-points.js';
import { knownScopes } from './scope-decorators.js';

/** What each way of declaring a bean finds out about it. */
export interface Declaration {
  readonly module: ModuleNode;
  readonly title: string;
  readonly token: Token;
  /** The class of its instances, where that is known. */
  readonly type: AbstractClass | undefined;
  readonly facts: BeanFacts;
  readonly blueprint: Blueprint;
  /** The `@Bean` method's name. */
  readonly methodName?: string;
  readonly configuration?: Definition;
  readonly proxy?: boolean;
  readonly builtIn?: BuiltInTraits;
  readonly metadata?: (key: unknown) => unknown;
}

const NONE: readonly never[] = [];
const TWO_CAPITALS = /^\p{Lu}{2}/u;
const noMetadata = (): undefined => undefined;

/** Fills in the defaults, and works out the name and the types. */
export function makeDefinition(declaration: Declaration): Definition {
  const { module, title, token, type, facts, blueprint } = declaration;
  const { name, nameOrigin } = nameOf(declaration);
  const scope = facts.scope ?? 'singleton';
  const isKnown = knownScopes().has(scope);
  const provided = facts.provides?.map(dereference);
  return {
    name,
    baseName: name,
    nameOrigin,
    title,
    token,
    types: typesOf(token, provided?.filter(isToken), type),
    role: facts.role ?? 'injectable',
    module,
    scope: isKnown ? scope : 'singleton',
    scopeGiven: facts.scope !== undefined,
    labels: facts.labels ?? NONE,
    metadata: declaration.metadata ?? noMetadata,
    primary: facts.primary ?? false,
    fallback: facts.fallback ?? false,
    priority: facts.priority,
    order: facts.order,
    conditions: facts.conditions ?? NONE,
    lazy: facts.lazy ?? false,
    proxy: declaration.proxy ?? false,
    aspectOf: facts.aspectOf ?? NONE,
    configuration: declaration.configuration,
    builtIn: declaration.builtIn,
    blueprint: isKnown && !provided ? blueprint : withProblems(declaration, isKnown, provided),
  };
}

/** Its blueprint, with what is wrong with its scope and with the further types that it provides. */
function withProblems(
  declaration: Declaration,
  isKnownScope: boolean,
  provided: readonly unknown[] = NONE,
): Blueprint {
  const { blueprint, facts } = declaration;
  const problems = provided
    .filter((type) => !isToken(type))
    .map((type) => badToken(declaration, { kind: 'tie', reason: 'provides' }, type));
  if (!isKnownScope)
    problems.unshift(unknownScope(describeBean(declaration), facts.scope!, [...knownScopes()]));
  if (problems.length === 0) return blueprint;
  return { ...blueprint, problems: [...problems, ...blueprint.problems] };
}

function nameOf({
  facts,
  methodName,
  blueprint: { source },
  token,
}: Declaration): Pick<Definition, 'name' | 'nameOrigin'> {
  if (facts.name !== undefined) return { name: facts.name, nameOrigin: 'given' };
  if (methodName !== undefined) return { name: methodName, nameOrigin: 'method' };
  const own = source.kind === 'class' && className(source.type);
  if (own || isClass(token))
    return { name: lowerFirst(own || tokenName(token)), nameOrigin: 'class' };
  return { name: tokenName(token), nameOrigin: 'token' };
}

/** `UserService` is `userService`, but `URLParser` stays as it is. */
function lowerFirst(name: string): string {
  return TWO_CAPITALS.test(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
}
