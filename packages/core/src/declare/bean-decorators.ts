import { uncalledDecorator } from '../errors/declaration-problems.js';
import type { DestroyOption, Role } from '../model/definition.js';
import { scopeNameOf, type ScopeRef } from '../model/scope.js';
import { isClass, type TokenRef } from '../model/token.js';
import type { BeanFacts } from './facts.js';
import { beanDecorator, makeDecorator, type Decorator } from './make-decorator.js';
import type { InjectEntry } from './provider.js';

/** Options of `@Injectable`, `@Component`, `@Service` and `@Repository`. */
export interface InjectableOptions {
  /** The bean's name. By default, the class's, with a lower-case first letter. */
  name?: string;
  scope?: ScopeRef;
  /** Further types that the bean can be asked for by. */
  provides?: TokenRef | readonly TokenRef[];
  /** The constructor's points, for builds without type metadata. */
  inject?: readonly InjectEntry[];
}

/** Options of `@Bean`. */
export interface BeanOptions extends Pick<InjectableOptions, 'name' | 'provides'> {
  /** How the bean ends if it has no `@PreDestroy` hook: a method's name, a function, or `false`. */
  destroy?: DestroyOption;
}

function describe(bean: BeanFacts, given: string | InjectableOptions = {}): void {
  const { name, scope, provides, inject } = typeof given === 'string' ? { name: given } : given;
  if (name !== undefined) bean.name = name;
  if (scope !== undefined) bean.scope = scopeNameOf(scope);
  if (provides !== undefined) (bean.provides ??= []).push(...[provides].flat());
  if (inject !== undefined) bean.inject = inject;
}

/** Marks a class as a bean with a role. An adapter builds its `@Controller` on this. */
export function roleDecorator(
  name: string,
  role: Role,
  options?: string | InjectableOptions,
): Decorator {
  // What this returns would take the place of the class, so the boot could not report it.
  if (isClass(options)) throw uncalledDecorator(name, options);
  return beanDecorator(name, (bean) => {
    if (role !== 'injectable') bean.role = role;
    if (options !== undefined) describe(bean, options);
  });
}

const withoutOptions = new Map<Role, Decorator>();

/** Most beans are marked with no options, and one decorator for each role serves them all. */
function sharedRoleDecorator(
  name: string,
  role: Role,
  options?: string | InjectableOptions,
): Decorator {
  if (options !== undefined) return roleDecorator(name, role, options);
  if (!withoutOptions.has(role)) withoutOptions.set(role, roleDecorator(name, role));
  return withoutOptions.get(role)!;
}

/** Marks a class as a bean. */
export function Injectable(options?: string | InjectableOptions): Decorator {
  return sharedRoleDecorator('Injectable', 'injectable', options);
}

/** `@Injectable`, shown in the graph as a component. */
export function Component(options?: string | InjectableOptions): Decorator {
  return sharedRoleDecorator('Component', 'component', options);
}

/** `@Injectable`, shown in the graph as a service. */
export function Service(options?: string | InjectableOptions): Decorator {
  return sharedRoleDecorator('Service', 'service', options);
}

/** `@Injectable`, shown in the graph as a repository. */
export function Repository(options?: string | InjectableOptions): Decorator {
  return sharedRoleDecorator('Repository', 'repository', options);
}

/** Marks a class whose `@Bean` methods make beans. List it in `providers`. */
export function Configuration(options?: string | InjectableOptions): Decorator {
  return sharedRoleDecorator('Configuration', 'configuration', options);
}

/** Makes a method of a configuration a factory. Its parameters are points. */
export function Bean(options?: string | BeanOptions): Decorator {
  return makeDecorator('Bean', {
    onMethod: (method) => {
      method.factory = { destroy: typeof options === 'object' ? options.destroy : undefined };
      describe(method.bean, options);
    },
  });
}

/** Prefers this bean when several fit a point. */
export function Primary(): Decorator {
  return beanDecorator('Primary', (bean) => (bean.primary = true));
}

/** Lets this bean yield when exactly one other bean fits a point. */
export function Fallback(): Decorator {
  return beanDecorator('Fallback', (bean) => (bean.fallback = true));
}

/** Ranks this bean among others that fit a point, and in lists. The lowest number wins. */
export function Priority(priority: number): Decorator {
  return rankDecorator('Priority', 'priority', priority);
}

/** Places this bean in lists, or this aspect or listener among others. The lowest comes first. */
export function Order(order: number): Decorator {
  return rankDecorator('Order', 'order', order);
}

function rankDecorator(name: string, fact: 'order' | 'priority', rank: number): Decorator {
  const set = ({ bean }: { bean: BeanFacts }): void => void (bean[fact] = rank);
  const needs = !isRank(rank) && 'a number';
  return makeDecorator(name, { onClass: set, onMethod: set, needs });
}

export function isRank(value: unknown): value is number {
  return typeof value === 'number' && !Number.isNaN(value);
}

/** Builds these beans before this one, and destroys them after it, though it holds none of them. */
export function DependsOn(...tokens: TokenRef[]): Decorator {
  return beanDecorator('DependsOn', (bean) => (bean.dependsOn ??= []).push(...tokens));
}
