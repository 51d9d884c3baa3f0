import { badToken, erasedType, noMetadata } from '../errors/declaration-problems.js';
import type { Subject } from '../errors/wording.js';
import { makePoint, type Point, type Site } from '../model/point.js';
import type { Problem } from '../model/problem.js';
import { isClass, isObject, isToken } from '../model/token.js';
import { isInferable } from './bean-types.js';
import type { PointFacts } from './facts.js';
import type { InjectEntry } from './provider.js';
import { meaningOf } from './qualifiers.js';

/** Stands for an annotation in a build that records none. */
export const NO_METADATA = Symbol('no metadata');

/** Calls a `() => T`; passes anything else through. */
export function dereference(ref: unknown): unknown {
  if (typeof ref !== 'function' || isClass(ref)) return ref;
  try {
    return (ref as () => unknown)();
  } catch (error) {
    // Its file has still not finished loading, which CommonJS would show as `undefined`.
    if (error instanceof ReferenceError) return undefined;
    throw error;
  }
}

/** Collects the points of one bean, and the problems of those that cannot be read. */
export class PointReader {
  readonly points: Point[] = [];
  readonly problems: Problem[] = [];

  constructor(readonly subject: Subject) {}

  /** Reads a parameter or a field from its decorators and its annotation. */
  annotated(site: Site, facts: PointFacts | undefined, annotation: unknown): void {
    if (facts?.token) {
      this.explicit(site, facts.token.ref, facts);
    } else if (isInferable(annotation)) {
      this.points.push(makePoint(site, annotation, facts));
    } else if (facts?.filters?.some(({ name }) => name !== undefined)) {
      this.points.push(makePoint(site, undefined, facts));
    } else if (annotation === NO_METADATA) {
      this.problems.push(noMetadata(this.subject, site));
    } else {
      this.problems.push(erasedType(this.subject, site, annotation));
    }
  }

  /** Reads an entry of an `inject` list, over any decorators on the parameter that it is for. */
  listed(site: Site, entry: unknown, facts?: PointFacts): void {
    if (!isObject(entry) || isToken(entry)) return this.explicit(site, entry, facts);
    const {
      token,
      qualifier = [],
      optional,
      all,
      lazy,
    } = entry as Extract<InjectEntry, { token: unknown }>;
    const filters = [...(facts?.filters ?? [])];
    for (const value of [qualifier].flat()) {
      const filter = meaningOf(value)?.filter;
      if (!filter) return void this.problems.push(badToken(this.subject, site, entry));
      filters.push(filter);
    }
    this.explicit(site, token, {
      filters,
      shape: all ? 'list' : facts?.shape,
      optional: optional ?? facts?.optional,
      lazy: lazy ?? facts?.lazy,
    });
  }

  /** Reads the tokens of `@DependsOn`. */
  ties(refs: readonly unknown[] | undefined): void {
    refs?.forEach((ref) => this.explicit({ kind: 'tie', reason: '@DependsOn' }, ref));
  }

  explicit(site: Site, ref: unknown, facts?: PointFacts): void {
    const token = dereference(ref);
    if (isToken(token)) this.points.push(makePoint(site, token, facts));
    else this.problems.push(badToken(this.subject, site, token));
  }
}
