import { Injectable, SessionScope } from 'beanwire';

/** Who has signed in to this session. Only the id is kept, so a change of groups counts at once. */
@Injectable('identity')
@SessionScope()
export class Identity {
  userId: number | undefined;
}
