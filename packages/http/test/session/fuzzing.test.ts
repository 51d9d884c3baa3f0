import { BeanwireError } from 'beanwire';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readRecord, readState, writeRecord, writeState } from '../../src/session/stored/record.js';

const settings = { seed: 20_260_104, numRuns: 1000 };
const fixture = readFileSync(new URL('fixtures/record-v1.json', import.meta.url), 'utf8');

const load = (text: string) => [...readRecord(text)].map(([name, state]) => readState(name, state));

function loadsOrIsRefused(text: string) {
  try {
    load(text);
  } catch (error) {
    expect(error).toBeInstanceOf(BeanwireError);
    expect((error as BeanwireError).code).toMatch(/^SESSION_(CORRUPT|TOO_NEW)$/);
  }
  expect(Object.keys(Object.prototype)).toEqual([]);
}

it('reads any text, or refuses it with an error of its own', () => {
  const shaped = fc.record({ version: fc.oneof(fc.nat(2), fc.jsonValue()), beans: fc.jsonValue() });
  const texts = fc.oneof(
    fc.string(),
    fc.json(),
    shaped.map((value) => JSON.stringify(value)),
  );
  fc.assert(fc.property(texts, loadsOrIsRefused), settings);
});

it('does so for a record that was damaged', () => {
  const edit = fc.tuple(fc.nat(fixture.length), fc.nat(3), fc.stringMatching(/^[-\d[\]{},]{0,3}$/));
  const damage = (text: string, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut);
  const damaged = fc.array(edit, { maxLength: 3 }).map((edits) => edits.reduce(damage, fixture));
  fc.assert(fc.property(damaged, loadsOrIsRefused), settings);
});

it('does so for states that refer to anything', () => {
  const index = fc.oneof(fc.integer({ min: -8, max: 8 }), fc.constant(2 ** 32 - 1));
  const tag = fc.constantFrom(
    'Map',
    'Set',
    'Date',
    'BigInt',
    'Buffer',
    'Object',
    'RegExp',
    'URL',
    'null',
    'Uint8Array',
    'ArrayBuffer',
    '__proto__',
    'constructor',
  );
  const node = fc.oneof(
    index,
    tag,
    fc.array(fc.oneof(tag, index), { maxLength: 4 }),
    fc.dictionary(tag, index),
  );
  const records = fc
    .array(node, { maxLength: 8 })
    .map((nodes) => writeRecord(new Map([['cart', JSON.stringify(nodes)]])));
  fc.assert(fc.property(records, loadsOrIsRefused), settings);
});

it('reads back what it wrote, under any name', () => {
  const key = fc.string().filter((text) => text !== '__proto__');
  const state = fc.anything({
    key,
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withSparseArray: true,
    withUnicodeString: true,
    maxDepth: 3,
  });
  const name = fc.oneof(fc.string(), fc.constant('__proto__'));
  fc.assert(
    fc.property(name, state, (bean, value) => {
      expect(load(writeRecord(new Map([[bean, writeState(value)]])))).toEqual([value]);
    }),
    settings,
  );
});
