import { explainMissing } from '../../declare/built-ins.js';
import type { Decorator } from '../../declare/make-decorator.js';
import { MethodMark } from '../../declare/method-mark.js';
import { Module } from '../../declare/module-decorator.js';
import { RUNTIME, type Runtime } from '../../model/runtime.js';
import type { AbstractClass } from '../../model/token.js';
import { EXTENSION, type Extension } from '../../plan/extension-points.js';
import { EventBus } from './event-bus.js';
import { ListenerBus } from './listener-bus.js';

explainMissing(EventBus, 'import EventsModule, once, in any module');

const LISTENER = new MethodMark<AbstractClass>('OnEvent', () => EventsModule);

/** Calls the method with each published event of this class or a subclass. Repeatable. */
export function OnEvent(event: AbstractClass): Decorator {
  const isClass = typeof event === 'function' && event.prototype !== undefined;
  const hint = event === undefined ? ', not undefined, which an import cycle can cause' : '';
  return LISTENER.decorator(event, !isClass && `the class of an event${hint}`);
}

const events: Extension = {
  rewrite(draft) {
    const { container } = draft;
    const bus = draft.add(
      draft.modules.find(({ type }) => type === EventsModule)!,
      {
        provide: EventBus,
        inject: [RUNTIME],
        // Listeners are looked for again, because a test may have replaced some since.
        useFactory: (runtime: Runtime) =>
          new ListenerBus(runtime, LISTENER.find(runtime.plan.containers[container]!.definitions)),
      },
    );
    for (const { definition } of LISTENER.find(draft.definitions))
      draft.tie(bus, definition, '@OnEvent');
  },
};

/** Gives every module the `EventBus`, and turns on `@OnEvent`. Import it once. */
@Module({
  global: true,
  providers: [{ provide: EXTENSION, useValue: events }],
  exports: [EventBus],
})
export class EventsModule {}
