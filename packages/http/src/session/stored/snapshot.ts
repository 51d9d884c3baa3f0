import type { Bean, OpenScope, Runtime } from 'beanwire/extension';
import { BeanState } from './bean-state.js';
import { corrupt, readRecord, readState, writeRecord, type BeanTexts } from './record.js';

/** The beans of one stored session, each restored when it is first used. */
export class Snapshot {
  /** With the beans that this release does not know, which are passed on as they are. */
  private readonly texts: Map<string, string>;
  private readonly states = new Map<Bean, unknown>();
  private readonly built = new Map<Bean, BeanState>();
  private written = false;

  /** Throws `SESSION_CORRUPT` or `SESSION_TOO_NEW` now, before any of it is in use. */
  constructor(
    private readonly runtime: Runtime,
    beans: readonly Bean[],
    record: string | undefined,
  ) {
    const texts: BeanTexts | undefined = record === undefined ? record : readRecord(record);
    this.texts = new Map(texts);
    for (const bean of beans) {
      const text = this.texts.get(bean.name);
      if (text !== undefined) this.states.set(bean, readState(bean.name, text));
    }
  }

  /** Gives a new instance its state. False if it has none, and so begins its life. */
  restore(bean: Bean, instance: unknown, args: readonly unknown[]): boolean {
    const state = new BeanState(bean, instance, args);
    const restored = this.states.has(bean) && state.restore(this.states.get(bean));
    if (this.states.has(bean) && !restored) {
      const { code, message } = corrupt(`${bean.name} is not stored as fields, so it starts anew`);
      this.runtime.log.error({ code }, message);
    }
    this.built.set(bean, state);
    if (this.written) this.texts.set(bean.name, state.write());
    return restored;
  }

  /** The record of the session as it is now. */
  write(scope: OpenScope): string {
    for (const state of this.finished(scope)) this.texts.set(state.bean.name, state.write());
    this.written = true;
    return writeRecord(this.texts);
  }

  /** The beans that have changed since `write`. */
  changed(scope: OpenScope): Bean[] {
    const differs = (state: BeanState): boolean => {
      try {
        return state.write() !== this.texts.get(state.bean.name);
      } catch {
        return true; // It could be written before.
      }
    };
    return this.finished(scope)
      .filter(differs)
      .map(({ bean }) => bean);
  }

  /** Builds the stored beans that nothing has used, for their destroy hooks to run too. */
  async restoreAll(scope: OpenScope): Promise<void> {
    const { runtime } = this;
    for (const bean of this.states.keys()) {
      try {
        await runtime.within(scope, () => runtime.handle(bean).resolveIn(scope));
      } catch (err) {
        runtime.log.error(
          { err },
          `${bean.definition.title} could not be restored to be destroyed.`,
        );
      }
    }
  }

  /** Not a bean whose `@PostConstruct` failed, or still runs. */
  private finished(scope: OpenScope): BeanState[] {
    return [...this.built.values()].filter(
      ({ bean }) => this.runtime.handle(bean).peek(scope) !== undefined,
    );
  }
}
