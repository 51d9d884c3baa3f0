import { badToken, unknownScope } from '../errors/declaration-problems.js';
import { describeBean } from '../errors/wording.js';
import type { Blueprint, BuiltInTraits, Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import type { Problem } from '../model/problem.js';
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
const noMetadata = (): undefined => undefined;

/** Fills in the defaults, and works out the name and the types. */
export function makeDefinition(declaration: Declaration): Definition {
  const { module, title, token, type, facts, blueprint } = declaration;
  const { name, nameOrigin } = nameOf(declaration);
  const scope = facts.scope ?? 'singleton';
  const problems: Problem[] = [];
  if (!knownScopes().has(scope)) {
    problems.push(unknownScope(describeBean(declaration), scope, [...knownScopes()]));
  }
  const tokens = [token];
  facts.provides?.map(dereference).forEach((provided) => {
    if (isToken(provided)) tokens.push(provided);
    else problems.push(badToken(declaration, { kind: 'tie', reason: 'provides' }, provided));
  });
  return {
    name,
    baseName: name,
    nameOrigin,
    title,
    token,
    types: typesOf(tokens, type),
    role: facts.role ?? 'injectable',
    module,
    scope: knownScopes().has(scope) ? scope : 'singleton',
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
    blueprint:
      problems.length === 0
        ? blueprint
        : { ...blueprint, problems: [...problems, ...blueprint.problems] },
  };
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
  return /^\p{Lu}{2}/u.test(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
}
