import { measureThroughput, type Route } from '../measure/throughput.js';
import type { Table } from '../results.js';
import type { Settings } from '../settings.js';
import { boot } from './boot.js';
import { instructions } from './instructions.js';
import { lookup } from './lookup.js';
import { manyRoutes } from './many-routes.js';
import { memory } from './memory.js';
import { pipeline } from './pipeline.js';
import { profile } from './profile.js';
import { quietStart } from './quiet-start.js';
import { request } from './request.js';
import { session } from './session.js';
import { singleton } from './singleton.js';
import { startup } from './startup.js';

type Suite = (settings: Settings) => Promise<Table[]>;

function throughput(route: Route): Suite {
  return async (settings) => [await measureThroughput(route, settings)];
}

export const SUITES = new Map<string, Suite>([
  ['request', throughput(request)],
  ['many-routes', manyRoutes],
  ['quiet-start', quietStart],
  ['singleton', throughput(singleton)],
  ['pipeline', throughput(pipeline)],
  ['session', session],
  ['lookup', lookup],
  ['boot', boot],
  ['startup', startup],
  ['memory', memory],
  ['profile', profile],
  ['instructions', instructions],
]);
