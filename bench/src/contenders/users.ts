// The answer of the request and singleton suites.

export interface User {
  id: string;
  name: string;
}

export interface TracedUser {
  user: User;
  /** What the service and the repository wrote into the request's own object. */
  trail: string[];
}

/** Stands for a database: it answers with a promise, so a scope must survive an `await`. */
export function selectUser(id: string): Promise<User> {
  return Promise.resolve({ id, name: `User ${id}` });
}
