/** An own `__proto__` is harmless where it is, but `Object.assign` would act on it. */
export function withoutProto<T>(record: T): T {
  if (Object.hasOwn(record as object, '__proto__'))
    Reflect.deleteProperty(record as object, '__proto__');
  return record;
}

/** Removes the keys through which a later merge could reach a prototype. */
export function dropPrototypeKeys(body: unknown): unknown {
  for (const pending = [body]; pending.length > 0;) {
    const node = pending.pop() as Record<string, unknown> | null;
    if (typeof node !== 'object' || node === null) continue;
    withoutProto(node);
    if (
      Object.hasOwn(node, 'constructor') &&
      Object.hasOwn(node['constructor'] ?? {}, 'prototype')
    ) {
      Reflect.deleteProperty(node, 'constructor');
    }
    for (const value of Object.values(node)) pending.push(value);
  }
  return body;
}
