import type * as Acorn from 'acorn';

// CommonJS, because only `require` is lazy, synchronous and understood by bundlers, all three.
export function loadAcorn(): typeof Acorn {
  return require('acorn') as typeof Acorn;
}
