import { dirname } from 'node:path';
import type { planApp } from '#http';
import type { Call, Command } from '../command.js';
import { handOver } from '../project/own-package.js';
import { findRoot } from './find-root.js';
import { importRoot } from './import-root.js';
import { refreshBuild } from './refresh-build.js';

export type PlannedApp = ReturnType<typeof planApp>;

export const PLAN_OPTIONS: Command['options'] = {
  profiles: {
    value: 'LIST',
    short: 'p',
    help: 'The active profiles, as prod,eu (default: BEANWIRE_PROFILES)',
  },
  export: { value: 'NAME', short: 'e', help: "The root module's export (default: AppModule)" },
  'no-build': { help: 'Do not build, even if the source has changed' },
};

export const ABOUT_FILE = [
  'FILE is the built file that exports the root module, and "mounts" if there are any.',
  "Without it, the project's dist/app.module.js is read, and built first if it is missing or stale.",
].join('\n');

/** Plans the app that a call is about, which runs no constructor, and passes it to `use`. */
export async function withPlan(
  call: Call,
  file: string | undefined,
  use: (app: PlannedApp) => number | void,
): Promise<number | void> {
  const root = findRoot(file, call.value('export'));
  const status = handOver(dirname(root.file), call.argv);
  if (status !== undefined) return status;

  await refreshBuild(root, file === undefined && !call.has('no-build'));
  const profiles = call.values('profiles').flatMap((list) => list.match(/[^\s,]+/g) ?? []);
  // A module file may read the variable itself, as it would when the app is started.
  if (call.has('profiles')) process.env['BEANWIRE_PROFILES'] = profiles.join(',');
  const { module, mounts } = await importRoot(root);

  // Imported here, so that the commands that only write files need not wait for it.
  const http = await import('#http');
  return use(http.planApp(module, { mounts, ...(call.has('profiles') && { profiles }) }));
}
