import type { Bean, Runtime } from 'beanwire/extension';
import type { FastifyInstance } from 'fastify';
import type { HttpOptions } from '../options.js';
import type { Gateways } from '../websocket/gateways.js';
import { after, type Run } from '../pipeline/maybe-async.js';
import type { Sessions } from '../session/sessions.js';

/** Something whose calls shutdown must wait for, and name if they never end. */
export interface Activity {
  readonly title: string;
  running: number;
}

/** What the parts of one HTTP server share. */
export class Server {
  readonly activities: Activity[] = [];
  /** Called as the server stops accepting, to end what would otherwise never end. */
  readonly onStop = new Set<() => void>();
  stopping = false;
  /** Set if the app has a gateway. */
  gateways: Gateways | undefined = undefined;
  /** `undefined` in an app that has no session beans. */
  sessions: Sessions | undefined = undefined;

  constructor(
    readonly runtime: Runtime,
    readonly fastify: FastifyInstance,
    /** The root's options. */
    readonly options: HttpOptions,
  ) {}

  /** The step that must run before code in `beans` can, if there is anything to do. */
  prepare(beans: readonly Bean[]): Run | undefined {
    const load = this.sessions?.loader(beans);
    const build = this.runtime.preparer(beans);
    return build ? after(load, build) : load;
  }
}
