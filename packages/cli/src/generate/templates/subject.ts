import type { Name } from '../name.js';

/** What a template writes about. Its words are letters and digits only, so they need no escaping. */
export interface Subject extends Name {
  /** `UserProfileService` */
  readonly className: string;
  /** `user-profile.service` */
  readonly stem: string;
}

/** Texts by file name. */
export type Files = Readonly<Record<string, string>>;
