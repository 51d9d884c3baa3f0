// What the testing module and the command need. It is reached as `#http`, and is not public.
export { startApp, type App } from './app.js';
export { planApp, type Mounts, type PlannedApp, type RouteSummary } from './plan/plan-app.js';
export { APP_FILTER, APP_GUARD, APP_INTERCEPTOR, APP_PIPE } from './tokens.js';
