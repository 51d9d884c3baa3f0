import { ratioOf, spreadOf, type Results, type Row } from '../results.js';
import { figure } from './tables.js';

/** A bound on one of beanwire's figures, or on its ratio to another row of the same table. */
export interface Target {
  readonly text: string;
  readonly table: string;
  readonly row: string;
  readonly over?: string;
  readonly atLeast?: number;
  readonly atMost?: number;
  /** In the place of `atLeast`, from Node 24 on. */
  readonly atLeastOn24?: number;
}

const row = 'beanwire';

const aheadOfContainers = (text: string, table: string): Target[] =>
  ['tsyringe', 'awilix', 'inversify'].map((peer) => ({
    text: `${text}: speed ÷ ${peer}`,
    table,
    row: peer,
    over: row,
    atLeast: 1,
  }));

export const TARGETS: readonly Target[] = [
  {
    text: 'Request scope: throughput ÷ by hand',
    table: 'request',
    row,
    over: 'by hand',
    atLeast: 0.95,
  },
  {
    text: 'Request scope: throughput ÷ awilix',
    table: 'request',
    row,
    over: 'awilix',
    atLeast: 1.35,
  },
  {
    text: 'Request scope: throughput ÷ NestJS',
    table: 'request',
    row,
    over: 'NestJS',
    atLeast: 5,
    atLeastOn24: 3,
  },
  {
    text: 'Singletons: throughput ÷ Fastify',
    table: 'singleton',
    row,
    over: 'Fastify',
    atLeast: 0.97,
  },
  {
    text: 'Full pipeline: throughput ÷ by hand',
    table: 'pipeline',
    row,
    over: 'by hand',
    atLeast: 0.85,
  },
  {
    text: 'Full pipeline: throughput ÷ NestJS',
    table: 'pipeline',
    row,
    over: 'NestJS',
    atLeast: 4,
  },
  {
    text: 'Sessions in memory: throughput ÷ @fastify/session',
    table: 'session-memory',
    row,
    over: '@fastify/session',
    atLeast: 1,
  },
  {
    text: 'Sessions on Redis: throughput ÷ @fastify/session',
    table: 'session-redis',
    row,
    over: '@fastify/session',
    atLeast: 1,
  },
  { text: 'Sessions on Redis: round trips', table: 'session-trips', row, atMost: 2 },
  ...aheadOfContainers('Singleton lookup', 'lookup-singleton'),
  ...aheadOfContainers('Prototype graph', 'lookup-prototype'),
  {
    text: 'Boot of 10,000 beans: speed ÷ NestJS',
    table: 'boot',
    row: 'NestJS',
    over: row,
    atLeast: 5,
  },
  {
    text: 'Boot of 100,000 beans: time ÷ 10,000',
    table: 'boot-growth',
    row: 'beanwire, 100,000 beans',
    over: row,
    atMost: 12,
  },
  {
    text: 'Boot of one long chain: time ÷ short chains',
    table: 'boot-growth',
    row: 'beanwire, one chain of 1,000 modules',
    over: row,
    atMost: 1.5,
  },
  {
    text: 'Start to first response: time ÷ Fastify',
    table: 'startup',
    row,
    over: 'Fastify',
    atMost: 1.25,
  },
  { text: 'Heap growth over 1,000,000 requests, MB', table: 'memory-growth', row, atMost: 5 },
  { text: 'Heap for an idle session, bytes', table: 'memory-session', row, atMost: 1000 },
];

export function boundOf({ atLeast, atMost, atLeastOn24 }: Target): string {
  if (atLeast === undefined) return `≤ ${figure(atMost!)}`;
  return `≥ ${figure(atLeast)}${atLeastOn24 ? ` (${figure(atLeastOn24)} on Node 24)` : ''}`;
}

/** The target's row, and the one that it is divided by, as far as the run has them. */
export function rowsOf(target: Target, { tables }: Results): (Row | undefined)[] {
  const { rows = [] } = tables.find(({ id }) => id === target.table) ?? {};
  return [target.row, target.over].map((wanted) => rows.find(({ name }) => name === wanted));
}

/** `undefined` if the run left out a row that the target needs. */
export function outcomeOf(target: Target, run: Results): string | undefined {
  const [ours, other] = rowsOf(target, run);
  if (!ours || (target.over && !other)) return undefined;
  const { median } = other ? ratioOf(ours, other) : spreadOf(ours.samples);
  const atLeast = (parseInt(run.node) >= 24 ? target.atLeastOn24 : undefined) ?? target.atLeast;
  const met = median >= (atLeast ?? -Infinity) && median <= (target.atMost ?? Infinity);
  return met ? figure(median) : `${figure(median)} (missed)`;
}
