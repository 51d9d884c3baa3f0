import { isDeepStrictEqual } from 'node:util';
import { notAQualifier } from '../errors/declaration-problems.js';
import { describeValue } from '../errors/wording.js';
import {
  QUALIFIER,
  TAG,
  type Filter,
  type Label,
  type LabelKind,
  type Labelled,
} from '../model/qualifier.js';
import type { ScopeName } from '../model/scope.js';
import { isObject, type Token } from '../model/token.js';
import type { PointFacts } from './facts.js';
import { beanDecorator, makeDecorator, type Decorator } from './make-decorator.js';

const MEANING = Symbol('qualifier');

interface Meaning {
  readonly filter: Filter;
  /** Absent from qualifiers that can only filter. */
  readonly labels?: readonly Label[];
}

/** A label on a bean, and a filter on a point. Also usable in `qualifiers` and `inject`. */
export type QualifierDecorator = Decorator & { readonly [MEANING]: Meaning };

/** What `@Where` is told about a candidate. */
export interface BeanDescription {
  readonly name: string;
  readonly types: readonly Token[];
  readonly scope: ScopeName;
  readonly tags: readonly string[];
}

function qualifier(name: string, meaning: Meaning): QualifierDecorator {
  const { filter, labels } = meaning;
  const onPoint = (point: PointFacts): void => void (point.filters ??= []).unshift(filter);
  const decorator = labels
    ? beanDecorator(name, (bean) => (bean.labels ??= []).push(...labels), { onPoint })
    : makeDecorator(name, { onPoint });
  return Object.assign(decorator, { [MEANING]: meaning });
}

/** What a qualifier, or a string that stands for `Qualifier(string)`, means. */
export function meaningOf(value: unknown): Meaning | undefined {
  if (typeof value === 'string') return Qualifier(value)[MEANING];
  return typeof value === 'function' ? (value as Partial<QualifierDecorator>)[MEANING] : undefined;
}

function valuesOf({ labels }: Labelled, kind: LabelKind): unknown[] {
  return labels.filter((label) => label.kind === kind).map((label) => label.value);
}

function written(name: string, args: readonly unknown[]): string {
  return `@${name}(${args
    .filter((arg) => arg !== undefined)
    .map(describeValue)
    .join(', ')})`;
}

/** Labels a bean. On a point, keeps the beans with the same label, or with `value` as their name. */
export function Qualifier(value?: string): QualifierDecorator {
  const named = (bean: Labelled): boolean => bean.baseName === value || bean.name === value;
  const labels = [{ kind: QUALIFIER, value }];
  return qualifier('Qualifier', {
    labels,
    filter: {
      text: written('Qualifier', [value]),
      name: value,
      anyOf: labels,
      test: (bean) => named(bean) || valuesOf(bean, QUALIFIER).includes(value),
    },
  });
}

/**
 * Makes a qualifier of your own. On a point, one with a value keeps the beans labelled with an
 * equal value, and one without keeps every bean that has the label. With `metadataKey`, the
 * `Reflect` metadata that another library's decorator leaves on a bean counts as the label.
 */
export function defineQualifier<Value = void>(
  name: string,
  { metadataKey }: { metadataKey?: unknown } = {},
): (value?: Value) => QualifierDecorator {
  const kind: LabelKind = { name };
  const valuesOn = (bean: Labelled): unknown[] => {
    const foreign = metadataKey === undefined ? undefined : bean.metadata(metadataKey);
    return foreign === undefined ? valuesOf(bean, kind) : [...valuesOf(bean, kind), foreign];
  };
  const isIndexed = (value: unknown): boolean =>
    metadataKey === undefined && value !== undefined && !isObject(value);
  return (value) =>
    qualifier(name, {
      labels: [{ kind, value }],
      filter: {
        text: written(name, [value]),
        anyOf: isIndexed(value) ? [{ kind, value }] : undefined,
        test: (bean) =>
          valuesOn(bean).some((own) => value === undefined || isDeepStrictEqual(own, value)),
      },
    });
}

/** Tags a bean. On a point, keeps the beans that have any of these tags. */
export function Tags(...tags: string[]): QualifierDecorator {
  const labels = tags.map((value) => ({ kind: TAG, value }));
  return qualifier('Tags', {
    labels,
    filter: {
      text: written('Tags', tags),
      anyOf: labels,
      test: (bean) => valuesOf(bean, TAG).some((tag) => tags.includes(tag as string)),
    },
  });
}

/** Keeps the beans that pass any of these qualifiers. */
export function AnyOf(...qualifiers: (QualifierDecorator | string)[]): QualifierDecorator {
  return combine('AnyOf', qualifiers, (passed) => passed);
}

/** Keeps the beans that fail this qualifier. */
export function Not(excluded: QualifierDecorator | string): QualifierDecorator {
  return combine('Not', [excluded], (passed) => !passed);
}

function combine(
  name: string,
  parts: unknown[],
  decide: (anyPassed: boolean) => boolean,
): QualifierDecorator {
  const filters = parts.map((part) => {
    const meaning = meaningOf(part);
    if (!meaning) throw notAQualifier(name, part);
    return meaning.filter;
  });
  return qualifier(name, {
    filter: {
      text: `@${name}(${filters.map(({ text }) => text.slice(1)).join(', ')})`,
      test: (bean) => decide(filters.some((filter) => filter.test(bean))),
    },
  });
}

/** Keeps the beans whose description passes `test`. It runs at boot, before any bean is built. */
export function Where(test: (bean: BeanDescription) => boolean): QualifierDecorator {
  return qualifier('Where', {
    filter: {
      text: '@Where(…)',
      test: (bean) => {
        const { name, types, scope } = bean;
        return test({ name, types, scope, tags: valuesOf(bean, TAG) as string[] });
      },
    },
  });
}
