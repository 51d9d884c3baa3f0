import { EventEmitter } from 'node:events';
import { Duplex, Readable, Transform, Writable } from 'node:stream';
import type { MemberKey } from '../model/behaviour.js';

const PLATFORM = new Set<unknown>([EventEmitter, Readable, Writable, Duplex, Transform]);

/** The methods that the user wrote: not those of `Map`, `EventEmitter` and the like. */
export function methodNames(start: object): MemberKey[] {
  const seen = new Set(['constructor']);
  const names: string[] = [];
  let owner: object | null = start;
  for (; owner && !isPlatform(owner); owner = Reflect.getPrototypeOf(owner)) {
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (!seen.has(key) && typeof value === 'function') names.push(key);
      seen.add(key);
    }
  }
  return names;
}

function isPlatform(prototype: object): boolean {
  if (!Object.hasOwn(prototype, 'constructor')) return false;
  const type = prototype.constructor;
  return PLATFORM.has(type) || Reflect.get(globalThis, type.name) === type;
}
