import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { BeanwireError } from 'beanwire';
import { shown } from '../generate/changes.js';
import { build, canBuild, isStale } from '../project/build.js';
import { currentProject, findProject, type Project } from '../project/manifest.js';
import { note, printWarning } from '../terminal.js';

/** Where an app's root module is. */
export interface Root {
  /** A built file. */
  readonly file: string;
  readonly exportName: string | undefined;
  readonly project: Project | undefined;
}

/** The file that was named, else the one in `package.json`, else `dist/app.module.js`. */
export function findRoot(file: string | undefined, exportName: string | undefined): Root {
  const root = file === undefined ? projectRoot(exportName) : namedRoot(resolve(file), exportName);
  if (!/\.[cm]?ts$/.test(root.file)) return root;
  throw new BeanwireError(
    'ROOT_NOT_FOUND',
    `${shown(root.file)} is TypeScript, and only the compiler's output has the types that wiring needs.\nFix: name the built file, such as dist/app.module.js.`,
  );
}

function namedRoot(file: string, exportName: string | undefined): Root {
  return { file, exportName, project: findProject(dirname(file)) };
}

function projectRoot(exportName: string | undefined): Root {
  const project = currentProject();
  const { beanwire: settings = {} } = project.manifest;
  const isValid = ([key, value]: [string, unknown]): boolean =>
    (key === 'module' || key === 'export') && typeof value === 'string';
  if (typeof settings !== 'object' || !settings || !Object.entries(settings).every(isValid))
    throw new BeanwireError(
      'INVALID_PROJECT',
      'In package.json, "beanwire" must be like { "module": "dist/app.module.js", "export": "AppModule" }.',
    );
  const { module = 'dist/app.module.js', export: named } = settings as Record<string, string>;
  return { file: resolve(project.folder, module), exportName: exportName ?? named, project };
}

/** Makes sure that an answer is about the code as it is now, or says that it may not be. */
export async function refresh({ file, project }: Root, mayBuild: boolean): Promise<void> {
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
