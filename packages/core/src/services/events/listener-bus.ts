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
}

const UNNUMBERED = Number.MAX_VALUE;

export class ListenerBus extends EventBus {
  readonly #listeners: readonly Listener[];
  readonly #byPrototype = new WeakMap<object, readonly Listener[]>();

  constructor(runtime: Runtime, methods: readonly MarkedMethod<AbstractClass>[]) {
    super();
    this.#listeners = methods
      .toSorted((a, b) => (a.order ?? UNNUMBERED) - (b.order ?? UNNUMBERED))
      .map((method) => ({
        title: method.title,
        types: method.values,
        call: methodCaller(runtime, method),
      }));

    // Told one by one, so that a stalled listener is named, and a failure at shutdown stops no other.
    const started = new ContainerStarted();
    for (const { title, call } of this.#listenersOf(started))
      runtime.onStarted(title, () => call(started));
    const closing = new ContainerClosing();
    for (const { title, call } of this.#listenersOf(closing))
      runtime.onClosing(title, () => call(closing));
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
