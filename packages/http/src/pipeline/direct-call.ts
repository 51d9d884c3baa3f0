import { compileFunction } from 'node:vm';
import type { MemberKey } from '../declare/facts.js';
import { collectErrors, InvalidInput } from '../errors/invalid-input.js';
import type { Run } from './maybe-async.js';

/**
 * Compiles the call of one handler whose arguments and controller are there without waiting. V8 learns
 * what each line of code meets, so a line that served every route would inline none of them.
 *
 * No name or text of the user's may go into the source: it is passed as a value.
 */
export function compileDirectCall(reads: readonly Run[], findController: Run, key: MemberKey): Run {
  const args = reads.map((_, index) => `arg${index}`);
  const readings = args.map(
    (arg, index) =>
      `try { ${arg} = read${index}(context); } catch (error) { errors = collectErrors(errors, error); }`,
  );
  const source = `
    'use strict';
    return function callHandler(context) {
      let ${['errors', ...args].join(', ')};
      ${readings.join('\n')}
      if (errors) throw new InvalidInput(errors);
      return findController(context)[key](${args.join(', ')});
    };`;
  const values = {
    ...Object.fromEntries(reads.map((read, index) => [`read${index}`, read])),
    findController,
    key,
    collectErrors,
    InvalidInput,
  };
  const define = compileFunction(source, Object.keys(values), { filename: 'beanwire:route' });
  return Reflect.apply(define, undefined, Object.values(values)) as Run;
}
