/**
 * Gives a function that adds a getter to an object. Unlike a class's, it is the object's own, so an
 * extension that copies a part of the plan by spreading it loses nothing.
 */
export function ownGetter<Owner extends object>(
  key: string & keyof Owner,
  get: (this: Owner) => unknown,
): (owner: Owner) => void {
  // With one descriptor for all, V8 keeps one shape for them.
  const descriptor = { get, enumerable: true, configurable: true };
  return (owner) => void Object.defineProperty(owner, key, descriptor);
}
