import type { Decorator } from 'beanwire';
import type { OptionRule } from 'beanwire/extension';
import type { SharedFacts } from '../declare/facts.js';
import { httpDecorator, optionsFault } from '../declare/http-decorator.js';
import { nestedOptions } from '../option-rules.js';

/** What one multipart request may hold. More is refused with 413. */
export interface UploadOptions {
  /** Bytes in one file. Default 10 MiB. */
  fileSize?: number;
  /** Number of files. Default 10. */
  files?: number;
  /** Number of text fields. Default 1,000. */
  fields?: number;
  /** Bytes in all text fields together. Default 1 MiB. */
  textSize?: number;
}

export type Limits = Required<UploadOptions>;

const DEFAULTS: Limits = { fileSize: 10 * 2 ** 20, files: 10, fields: 1000, textSize: 2 ** 20 };

const AMOUNT: OptionRule = [
  'a whole number from 0, or Infinity',
  (value) => value === Infinity || (Number.isInteger(value) && Number(value) >= 0),
];

const RULES = { fileSize: AMOUNT, files: AMOUNT, fields: AMOUNT, textSize: AMOUNT };

export const UPLOADS_OPTION: OptionRule = nestedOptions('HttpModule.uploads', RULES);

const ON_CLASS = Symbol('UploadLimits on a class');
const ON_METHOD = Symbol('UploadLimits on a method');

/** Replaces limits of `HttpModule`'s `uploads` option, for a route or for a controller. */
export function UploadLimits(limits: UploadOptions): Decorator {
  return httpDecorator('UploadLimits', {
    onClass: ({ metadata }) => metadata.set(ON_CLASS, limits),
    onMethod: ({ metadata }) => metadata.set(ON_METHOD, limits),
    fault: optionsFault(limits, RULES),
  });
}

/** Each limit is the method's, else the class's, else the server's, else the default. */
export function limitsOf({ metadata }: SharedFacts, serverWide: UploadOptions | undefined): Limits {
  const levels = [serverWide, metadata.get(ON_CLASS), metadata.get(ON_METHOD)];
  const given = levels.flatMap((level) => Object.entries(level ?? {}));
  return { ...DEFAULTS, ...Object.fromEntries(given.filter(([, limit]) => limit !== undefined)) };
}
