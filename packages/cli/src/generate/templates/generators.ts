import type { Registration } from '../register.js';
import { controller, gateway, module, service } from './beans.js';
import { filter, guard, interceptor, pipe } from './pipeline.js';
import { resource } from './resource.js';
import type { Files, Subject } from './subject.js';

interface Generator {
  /** Ends the name of the class that is registered. */
  readonly suffix: string;
  readonly list: Registration['list'];
  readonly write: (subject: Subject) => Files;
}

export const GENERATORS = {
  module: { suffix: 'Module', list: 'imports', write: module },
  controller: { suffix: 'Controller', list: 'controllers', write: controller },
  service: { suffix: 'Service', list: 'providers', write: service },
  guard: { suffix: 'Guard', list: 'providers', write: guard },
  interceptor: { suffix: 'Interceptor', list: 'providers', write: interceptor },
  pipe: { suffix: 'Pipe', list: 'providers', write: pipe },
  filter: { suffix: 'Filter', list: 'providers', write: filter },
  gateway: { suffix: 'Gateway', list: 'controllers', write: gateway },
  resource: { suffix: 'Module', list: 'imports', write: resource },
} satisfies Record<string, Generator>;

export type Kind = keyof typeof GENERATORS;

export const KINDS = Object.keys(GENERATORS) as Kind[];

export function isKind(text: string): text is Kind {
  return Object.hasOwn(GENERATORS, text);
}
