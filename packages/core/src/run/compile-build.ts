import { finishPlain } from './build-steps.js';
import type { Builder } from './builder.js';
import { compile } from './compile.js';
import type { Construction } from './construction.js';

/** Makes one instance of a plain bean, and hands it to the holder's scope if it has an end. */
export type Build = (holder: Construction) => unknown;

/**
 * Compiles a `Build` for a class that is built again and again. One `new` that served every class
 * would stay slow, and so would one test for `Symbol.dispose`.
 */
export function compileBuild(builder: Builder): Build {
  const { args, fields, ties } = builder.wiring;
  const source = `
    return function build(holder) {
      ${ties.map((_, index) => `ties[${index}].supply(holder);`).join(' ')}
      const instance = new type(${args.map((_, index) => `arg${index}.supply(holder)`).join(', ')});
      if (unfinished || instance[asyncDispose] !== undefined || instance[dispose] !== undefined)
        finishPlain(holder, builder, instance);
      return instance;
    };`;
  return compile<Build>('build', source, {
    builder,
    type: builder.type,
    ties,
    ...Object.fromEntries(args.map((supplier, index) => [`arg${index}`, supplier])),
    unfinished: !builder.bare || fields.length > 0,
    asyncDispose: Symbol.asyncDispose,
    dispose: Symbol.dispose,
    finishPlain,
  });
}
