import { defineBuiltIn, type Bean, type Plan } from 'beanwire/extension';

/** The current browser session. Every module sees it, and using it starts one. */
export abstract class Session {
  /** The value of the cookie. Whoever knows it has the session, so keep it out of logs. */
  abstract readonly id: string;
  /** Moves the session to a new id. Call it at sign-in, so that a planted id is worth nothing. */
  abstract regenerate(): Promise<void>;
  /** Ends the session. Its beans are destroyed once no request is using them. */
  abstract invalidate(): Promise<void>;
}

defineBuiltIn(Session, { scope: 'session' });

/** Whether the app has a session bean of its own, or injects `Session`. */
export function usesSessions({ beans }: Plan): boolean {
  return beans.some(
    (bean) =>
      (inSession(bean) && !bean.definition.builtIn) ||
      bean.links.some((link) => inSession(link.bean)),
  );
}

export function inSession({ scope }: Bean): boolean {
  return scope === 'session';
}
