import { runInThisContext } from 'node:vm';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseSignature } from '../../src/declare/parameter-names.js';
import { evaluateProfile } from '../../src/plan/profile-expression.js';

const seed = 20_260_102;

describe('a profile expression', () => {
  const active = fc.subarray(['dev', 'eu', 'us-east.1']);
  const holdsInJavaScript = (text: string, profiles: string[]) =>
    Boolean(runInThisContext(text.replace(/[\w.-]+/g, (name) => `${profiles.includes(name)}`)));

  it('means what the same operators mean in JavaScript', () => {
    const { expression } = fc.letrec<{ expression: string; operand: string }>((tie) => ({
      operand: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('dev', 'eu', 'us-east.1'),
        tie('operand').map((operand) => `!${operand}`),
        tie('expression').map((inner) => `(${inner})`),
      ),
      expression: fc
        .tuple(
          fc.array(tie('operand'), { minLength: 1, maxLength: 3 }),
          fc.constantFrom('&', ' & ', '|', '\t| '),
        )
        .map(([operands, operator]) => operands.join(operator)),
    }));
    const property = fc.property(expression, active, (text, profiles) => {
      expect(evaluateProfile(text, profiles)).toBe(holdsInJavaScript(text, profiles));
    });
    fc.assert(property, { seed, numRuns: 1000 });
  });

  it('is accepted only if JavaScript gives it the same answer', () => {
    const words = fc.array(fc.constantFrom('dev', 'eu', '!', '&', '|', '(', ')', ','), {
      maxLength: 7,
    });
    let accepted = 0;
    const property = fc.property(words, active, (parts, profiles) => {
      const result = evaluateProfile(parts.join(' '), profiles);
      if (typeof result !== 'boolean') return;
      accepted++;
      expect(result).toBe(holdsInJavaScript(parts.join(' '), profiles));
    });
    fc.assert(property, { seed, numRuns: 5000 });
    expect(accepted).toBeGreaterThan(100);
  });

  it('gives an answer or a fault for any value', () => {
    const property = fc.property(
      fc.oneof(fc.string({ unit: 'binary' }), fc.string(), fc.anything()),
      (value) => {
        expect(evaluateProfile(value, [])).toBeOneOf([true, false, { fault: expect.any(String) }]);
      },
    );
    fc.assert(property, { seed, numRuns: 1000 });
  });

  it.each([
    '',
    ' ',
    '!',
    '()',
    'a b',
    'a &',
    '& a',
    'a && b',
    'a)',
    '(a',
    'a!',
    'a & b | c',
    'a(b)',
  ])('refuses "%s"', (text) => {
    expect(evaluateProfile(text, [])).toHaveProperty('fault');
  });

  it('may be nested deeper than the call stack', () => {
    expect(evaluateProfile(`${'!('.repeat(100_000)}dev${')'.repeat(100_000)}`, ['dev'])).toBe(true);
  });
});

describe("a parameter's name", () => {
  const parameter = fc.record({
    before: fc.constantFrom('', '/* a, b) */', '// c(\n'),
    initial: fc.constantFrom(
      '',
      '= ")"',
      '= (x, y) => [x, y]',
      '= `${{ a: 1 }.a},`',
      '= /[,)]/',
      '= class { constructor(z) {} }',
    ),
    assigned: fc.boolean(),
  });
  const classSource = fc
    .record({
      parameters: fc.array(parameter, { maxLength: 5 }),
      member: fc.constantFrom(
        '',
        'label = "constructor(fake)";',
        'static make(other) {}',
        '#secret = 1;',
        'static { globalThis.x; }',
        'static constructor(wrong) {}',
      ),
      derived: fc.boolean(),
      first: fc.constantFrom(
        '',
        'check();',
        'const made = check(); check(made, made);',
        'if (check()) throw new Error();',
        'if (check()) return;',
        'check(function (given0) { this.inner = given0; });',
      ),
      last: fc.constantFrom(
        '',
        'check();',
        'if (check()) check(1);',
        'if (check()) return; check(2);',
        'for (const x of check()) check(x);',
        'for (let i = 0; i < 2; i++) check(i);',
        'while (check());',
        'switch (check()) { case 1: check(1); case 2: check(2); }',
        'throw check();',
        'return check();',
        'for (const k in check()) check(k);',
        'if (!check()) return; for (;;) check();',
      ),
    })
    .map(({ parameters, member, derived, first, last }) => ({
      parameters,
      source: `class Bean ${derived ? 'extends Base' : ''} { ${member}
      constructor(${parameters.map(({ before, initial }, index) => `${before} given${index} ${initial}`).join()}) {
        ${derived ? 'super();' : ''} ${first}
        ${parameters.map(({ assigned }, index) => (assigned ? `this.kept${index} = given${index};` : '')).join('')}
        ${last}
      } }`,
    }));

  it('is read past comments, defaults and other members', () => {
    const property = fc.property(classSource, ({ parameters, source }) => {
      expect(parseSignature(source)?.names).toEqual(
        parameters.map(({ assigned }, index) => ({
          name: `${assigned ? 'kept' : 'given'}${index}`,
          stable: assigned,
        })),
      );
    });
    fc.assert(property, { seed, numRuns: 500 });
  });

  it('survives a real minifier wherever it was called stable', () => {
    const property = fc.property(classSource, ({ source }) => {
      const stableIn = (text: string) =>
        parseSignature(text)!.names.map((name) => name?.stable && name.name);
      expect(stableIn(transformSync(source, { minify: true }).code)).toEqual(stableIn(source));
    });
    fc.assert(property, { seed, numRuns: 300 });
  });

  it('is unknown, and no error, for source that is cut or garbled', () => {
    const property = fc.property(classSource, fc.nat(300), fc.string(), ({ source }, at, noise) => {
      const signature = parseSignature(source.slice(0, at) + noise + source.slice(at + 3));
      expect(signature?.names ?? []).toBeInstanceOf(Array);
    });
    fc.assert(property, { seed, numRuns: 1000 });
    expect(parseSignature(String(Map))).toBeUndefined();
  });

  it('is read from a method, and is absent for a pattern', () => {
    expect(parseSignature('async pool(reader, { size }, ...rest) {}')?.names).toEqual([
      { name: 'reader', stable: false },
      undefined,
      undefined,
    ]);
  });
});
