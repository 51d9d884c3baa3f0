import {
  defineQualifier,
  Fallback,
  Inject,
  Injectable,
  InjectAll,
  InjectMap,
  Optional,
  Primary,
  Priority,
  Profile,
  Qualifier,
  WiringError,
} from 'beanwire';
import { boot, namedClass, type AnyClass } from './boot.js';

/** A small container with one point in it. `consumer` names the candidate that holds the point. */
export interface Case {
  activeProfiles: string[];
  beans: {
    name: string;
    primary: boolean;
    fallback: boolean;
    priority: number | null;
    qualifier: string | null;
    markers: string[];
    profile: string | null;
  }[];
  consumer: string | null;
  injectionPoint: { fieldName: string; kind: string; qualifier: string | null; markers: string[] };
}

export type Answer = { bean: string | null } | { beans: string[] } | { error: string };

const MARKERS = new Map(['Q1', 'Q2', 'Q3'].map((name) => [name, defineQualifier(name)]));
const ERRORS: Record<string, string> = { AMBIGUOUS_BEAN: 'ambiguous', MISSING_BEAN: 'missing' };

function qualifiers({ qualifier, markers }: { qualifier: string | null; markers: string[] }) {
  const labels = markers.map((marker) => MARKERS.get(marker)!());
  return qualifier === null ? labels : [Qualifier(qualifier), ...labels];
}

/** Declares the case with decorators, boots it, and says what its point received. */
export async function answerTo({ activeProfiles, beans, consumer, injectionPoint }: Case) {
  class Candidate {}
  const classes = new Map<string, AnyClass>();
  for (const bean of beans) {
    const type = namedClass(bean.name, Candidate);
    Injectable(bean.name)(type);
    if (bean.primary) Primary()(type);
    if (bean.fallback) Fallback()(type);
    if (bean.priority !== null) Priority(bean.priority)(type);
    if (bean.profile !== null) Profile(bean.profile)(type);
    for (const label of qualifiers(bean)) label(type);
    classes.set(bean.name, type);
  }
  if (consumer === null) classes.set('Holder', namedClass('Holder'));
  const holder = classes.get(consumer ?? 'Holder')!;
  const { kind, fieldName } = injectionPoint;
  const inject = kind === 'list' ? InjectAll : kind === 'map' ? InjectMap : Inject;
  const optional = kind === 'optional' ? [Optional()] : [];
  for (const decorate of [inject(Candidate), ...optional, ...qualifiers(injectionPoint)])
    decorate(holder.prototype, fieldName);

  try {
    const container = await boot([...classes.values()], { profiles: activeProfiles });
    return describeInjected(container.get(holder)[fieldName]);
  } catch (error) {
    if (!(error instanceof WiringError)) throw error;
    return { error: error.problems.map(({ code }) => ERRORS[code] ?? code).join() };
  }
}

function describeInjected(value: object | undefined): Answer {
  if (value instanceof Map) return { beans: [...value.keys()] };
  if (Array.isArray(value)) return { beans: value.map((bean) => bean.constructor.name) };
  return { bean: value?.constructor.name ?? null };
}
