import { nearest } from 'beanwire/extension';

/** A sentence to put after a complaint about `typed`, if it looks like a slip. */
export function didYouMean(typed: string, known: Iterable<string>): string {
  const word = nearest(typed, known);
  return word === undefined ? '' : ` Did you mean "${word}"?`;
}
