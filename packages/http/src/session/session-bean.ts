import type { Runtime } from 'beanwire/extension';
import { cannotSendCookie, retiredId, sessionEnded } from './errors.js';
import type { OpenSession } from './open-session.js';
import { Session } from './session.js';
import { RequestVisit } from './request-visit.js';

/** What users get as `Session`. In memory many requests share it, so it asks which is calling. */
export class SessionBean extends Session {
  readonly #session: OpenSession;
  readonly #runtime: Runtime;

  constructor(session: OpenSession, runtime: Runtime) {
    super();
    this.#session = session;
    this.#runtime = runtime;
  }

  get id(): string {
    return this.#session.id;
  }

  async regenerate(): Promise<void> {
    if (this.#session.ended) throw sessionEnded();
    const visit = this.#caller();
    if (!visit?.canSendCookie) throw cannotSendCookie();
    // No cookie may go out, so a sign-in would seem to work and do nothing.
    if (visit.hasRetiredId) throw retiredId();
    this.#session.regenerate();
    visit.sendCookie('set');
  }

  async invalidate(): Promise<void> {
    await this.#session.invalidate();
    this.#caller()?.sendCookie('delete');
  }

  #caller(): RequestVisit | undefined {
    const frame = this.#runtime.current('session');
    return frame instanceof RequestVisit && frame.session === this.#session ? frame : undefined;
  }
}
