import type { Definition } from './definition.js';
import type { Filter } from './qualifier.js';
import type { AbstractClass, Token } from './token.js';

/** Where a point stands in the user's code. */
export type Site =
  | {
      readonly kind: 'parameter';
      readonly index: number;
      readonly owner: AbstractClass;
      /** The `@Bean` method, or `undefined` for the constructor. */
      readonly method?: { readonly key: string | symbol; readonly code: object };
    }
  | { readonly kind: 'field'; readonly key: string | symbol }
  /** An entry of a factory's `inject` list. */
  | { readonly kind: 'entry'; readonly index: number }
  /** The configuration that a `@Bean` method is called on. */
  | { readonly kind: 'receiver' }
  | { readonly kind: 'alias' }
  /** A bean that is needed but not handed over: `@DependsOn`, an aspect, an extension's link. */
  | { readonly kind: 'tie'; readonly reason: string };

/** What a point receives: a bean, an array, a `Map` or a `BeanProvider`. */
export type Shape = 'one' | 'list' | 'map' | 'provider';

/** A place where one bean needs others. */
export interface Point {
  readonly site: Site;
  /** `undefined` when the type was erased and a qualifier names the bean instead. */
  readonly token: Token | undefined;
  readonly shape: Shape;
  readonly filters: readonly Filter[];
  readonly optional: boolean;
  readonly lazy: boolean;
  /** Set when there is nothing to choose. */
  readonly pinned: Definition | undefined;
}

const NO_FILTERS: readonly Filter[] = [];

/** A point for exactly one bean, unless `options` says otherwise. */
export function makePoint(
  site: Site,
  token: Token | undefined,
  options?: Partial<Omit<Point, 'site' | 'token'>>,
): Point {
  return {
    site,
    token,
    shape: options?.shape ?? 'one',
    filters: options?.filters ?? NO_FILTERS,
    optional: options?.optional ?? false,
    lazy: options?.lazy ?? false,
    pinned: options?.pinned,
  };
}

export function collects(point: Point): boolean {
  return point.shape === 'list' || point.shape === 'map';
}
