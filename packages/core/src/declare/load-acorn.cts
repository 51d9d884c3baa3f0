import type * as Acorn from 'acorn';

// This file is CommonJS because only `require` is lazy, synchronous and understood by bundlers,
// all three. Most apps never need the parser.
export function loadAcorn(): typeof Acorn {
  return require('acorn') as typeof Acorn;
}
