import { dirname, resolve } from 'node:path';
import { BeanwireError } from 'beanwire';
import { shown } from '../generate/changes.js';
import { currentProject, findProject, type Project } from '../project/manifest.js';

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
