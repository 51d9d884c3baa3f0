import { setImmediate as turn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
const collect: () => void = runInNewContext('gc');

/** How many of these objects outlive a garbage collection. */
export async function survivors(refs: WeakRef<object>[]) {
  // A `WeakRef` keeps its target until the turn in which it was made or read has ended.
  for (let round = 0; round < 3; round++) {
    await turn();
    collect();
  }
  return refs.filter((ref) => ref.deref()).length;
}
