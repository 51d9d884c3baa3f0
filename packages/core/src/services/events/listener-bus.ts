import type { MarkedMethod } from '../../declare/method-mark.js';
import { BeanwireError } from '../../errors/beanwire-error.js';
import type { Runtime } from '../../model/runtime.js';
import type { AbstractClass } from '../../model/token.js';
import { methodCaller } from '../method-caller.js';
import { ContainerClosing, ContainerStarted, EventBus } from './event-bus.js';

interface Listener {
  readonly title: string;
  readonly types: readonly AbstractClass[];
  readonly call: (event: object) => Promise<void>;
  /** For an event that has no publisher whose scopes it could share. */
  readonly callAlone: (event: object) => Promise<void>;
}

const UNNUMBERED = Number.MAX_VALUE;

export class ListenerBus extends EventBus {
  readonly #listeners: readonly Listener[];
  readonly #byPrototype = new WeakMap<object, readonly Listener[]>();

  constructor(runtime: Runtime, methods: readonly MarkedMethod<AbstractClass>[]) {
    super();
    this.#listeners = methods
      .toSorted((a, b) => (a.order ?? UNNUMBERED) - (b.order ?? UNNUMBERED))
      .map((method) => {
        const call = methodCaller(runtime, method);
        const callAlone = (event: object): Promise<void> =>
          method.definition.scope === 'request'
            ? runtime.containers[0]!.runInScope('request', () => call(event))
            : call(event);
        return { title: method.title, types: method.values, call, callAlone };
      });

    // Told one by one, so that a stalled listener is named, and a failure at shutdown stops no other.
    const started = new ContainerStarted();
    for (const { title, callAlone } of this.#listenersOf(started))
      runtime.onStarted(title, () => callAlone(started));
    const closing = new ContainerClosing();
    for (const { title, callAlone } of this.#listenersOf(closing))
      runtime.onClosing(title, () => callAlone(closing));
  }

  async publish(event: object): Promise<void> {
    if (typeof event !== 'object' || event === null || isPlain(event)) {
      throw new BeanwireError(
        'INVALID_EVENT',
        'publish() takes an instance of an event class, as in publish(new OrderPlaced(id)): listeners are found by that class.',
      );
    }
    for (const { call } of this.#listenersOf(event)) await call(event);
  }

  #listenersOf(event: object): readonly Listener[] {
    const prototype = Reflect.getPrototypeOf(event)!;
    let found = this.#byPrototype.get(prototype);
    if (!found) {
      found = this.#listeners.filter(({ types }) => types.some((type) => event instanceof type));
      this.#byPrototype.set(prototype, found);
    }
    return found;
  }
}

function isPlain(event: object): boolean {
  const prototype = Reflect.getPrototypeOf(event);
  return prototype === null || prototype === Object.prototype;
}
