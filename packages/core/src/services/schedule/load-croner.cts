import type * as Croner from 'croner';

// CommonJS, so that planning, which is synchronous, can load croner only if there is a `@Cron`.
export function loadCroner(): typeof Croner {
  return require('croner') as typeof Croner;
}
