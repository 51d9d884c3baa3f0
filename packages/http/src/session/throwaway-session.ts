import type { OpenScope } from 'beanwire/extension';
import { newId } from './cookie.js';
import type { KeeperHost, OpenSession } from './open-session.js';

/** A session that no store and no cookie knows of. It ends when its one user leaves. */
export class ThrowawaySession implements OpenSession {
  id = newId();
  ended = false;
  readonly unsaved = false;
  readonly scope: OpenScope;

  constructor(host: KeeperHost) {
    this.scope = host.openScope(this);
    this.scope.hold();
  }

  regenerate(): void {
    this.id = newId();
  }

  invalidate(): void {
    this.ended = true;
  }

  save(): undefined {}

  leave(): void {
    this.scope.close();
    this.scope.release();
  }
}
