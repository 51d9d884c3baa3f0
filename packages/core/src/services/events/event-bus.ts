/** Hands events to the `@OnEvent` methods of its container. Comes with `EventsModule`. */
export abstract class EventBus {
  /**
   * Calls and awaits each listener of the event's class or its superclasses, one at a time, in the
   * caller's scopes. If one fails, the rest are not called, and the promise rejects with its error.
   */
  abstract publish(event: object): Promise<void>;
}

/** Published once every singleton is ready. A listener that fails stops the boot. */
export class ContainerStarted {}

/** Published as shutdown begins, while every bean still works. */
export class ContainerClosing {}
