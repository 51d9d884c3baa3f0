// spring-cases.json holds 300 small containers, each with what Spring Framework 7.0 injected in it.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { answerTo, type Answer, type Case } from './cases.js';

const cases: (Case & { id: string; expected: Answer })[] = JSON.parse(
  readFileSync(new URL('spring-cases.json', import.meta.url), 'utf8'),
);

it('has all 300 cases', () => {
  expect(cases).toHaveLength(300);
});

it.each(cases)('injects what Spring does in $id', async (one) => {
  // The one intended difference: a collection with no members is empty, where Spring refuses it.
  const empty = ['list', 'map'].includes(one.injectionPoint.kind) && 'error' in one.expected;
  expect(await answerTo(one)).toEqual(empty ? { beans: [] } : one.expected);
});
