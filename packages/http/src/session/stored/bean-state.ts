import { BeanwireError } from 'beanwire';
import { nameOfPoint, type Bean } from 'beanwire/extension';
import { hiddenState } from '../hidden-state.js';
import { isPlainObject, writeState } from './record.js';

type Instance = Record<string | symbol, unknown> & {
  saveState?(): unknown;
  restoreState?(state: unknown): void;
};

const FIX = 'Fix: keep plain data there, or give the bean saveState() and restoreState(state).';

/** Moves one instance's state to and from text. */
export class BeanState {
  private readonly instance: Instance;
  private readonly injected: Map<string | symbol, unknown>;

  /** `instance` has just been made, from `args`. */
  constructor(
    readonly bean: Bean,
    instance: unknown,
    args: readonly unknown[],
  ) {
    const fault = hiddenState(instance);
    if (fault) throw notSerializable(`${bean.definition.title} cannot be stored: it ${fault}.`);
    this.instance = instance as Instance;
    this.injected = injectedFields(bean, this.instance, args);
  }

  /** False if `state` is not of the kind that the bean saves. */
  restore(state: unknown): boolean {
    if (this.instance.restoreState) this.instance.restoreState(state);
    else if (isPlainObject(state)) Object.assign(this.instance, state);
    else return false;
    return true;
  }

  write(): string {
    const { instance, bean } = this;
    const state = instance.saveState ? instance.saveState() : this.ownFields();
    try {
      return writeState(state);
    } catch (cause) {
      const { path = '', message } = cause as Error & { path?: string };
      const place = `${bean.definition.title}${instance.saveState ? '.saveState()' : ''}${path}`;
      throw notSerializable(`${place} cannot be stored. ${message}.`);
    }
  }

  private ownFields(): object {
    const { instance, injected } = this;
    const fields: Instance = {};
    for (const key of enumerableKeys(instance)) {
      const value = instance[key];
      // A field that has been given another value is the bean's own from then on.
      if (!injected.has(key) || injected.get(key) !== value) fields[key] = value;
    }
    return fields;
  }
}

function injectedFields(
  { injections }: Bean,
  instance: Instance,
  args: readonly unknown[],
): Map<string | symbol, unknown> {
  const injected = new Map<string | symbol, unknown>();
  let index = 0;
  for (const { point } of injections) {
    if (point.site.kind === 'tie') continue;
    if (point.site.kind === 'field') {
      injected.set(point.site.key, instance[point.site.key]);
      continue;
    }
    const value = args[index++];
    // Another field may equal a number or a string by chance, so there the name decides.
    const name = Object(value) === value ? undefined : nameOfPoint(point);
    if (name?.stable) injected.set(name.name, instance[name.name]);
    else if (value !== undefined) {
      for (const key of enumerableKeys(instance))
        if (instance[key] === value) injected.set(key, value);
    }
  }
  return injected;
}

function enumerableKeys(instance: object): (string | symbol)[] {
  return Reflect.ownKeys(instance).filter((key) =>
    Object.prototype.propertyIsEnumerable.call(instance, key),
  );
}

function notSerializable(message: string): BeanwireError {
  return new BeanwireError('SESSION_NOT_SERIALIZABLE', `${message}\n${FIX}`);
}
