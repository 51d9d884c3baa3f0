import { BeanwireError } from 'beanwire';
import { existsSync } from 'node:fs';
import { shown } from '../generate/changes.js';
import { build, canBuild, isStale } from '../project/build.js';
import { note, printWarning } from '../terminal.js';
import type { Root } from './find-root.js';

/** Makes sure that an answer is about the code as it is now, or says that it may not be. */
export async function refreshBuild({ file, project }: Root, mayBuild: boolean): Promise<void> {
  if (project && isStale(project, file)) {
    if (mayBuild && canBuild(project)) {
      note(
        `The build is ${existsSync(file) ? 'older than the source' : 'missing'}: running "npm run build".`,
      );
      if (!(await build(project)))
        throw new BeanwireError('BUILD_FAILED', '"npm run build" failed.');
    } else if (existsSync(file) && (!mayBuild || !project.manifest.scripts?.['build'])) {
      printWarning('STALE_BUILD', `The source has changed since ${shown(file)} was built.`);
    }
  }
  if (!existsSync(file))
    throw new BeanwireError(
      'ROOT_NOT_FOUND',
      `${shown(file)} does not exist.\nFix: build the project. If its root module is in another file, give that as an argument, or as "beanwire": { "module": "…" } in package.json.`,
    );
}
