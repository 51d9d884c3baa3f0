import { checkOptions, type OptionRule } from 'beanwire/extension';
import { FLAG, isRecord, listOf, TEXT } from '../option-rules.js';

/** Any one entry will do. Each maps names of `securitySchemes` to the scopes that it needs. */
export type Security = readonly Readonly<Record<string, readonly string[]>>[];

/** The `openapi` option of `HttpModule`. */
export interface OpenApiOptions {
  /** Default `API`. */
  title?: string;
  /** Your API's version. Default `1.0.0`. */
  version?: string;
  description?: string;
  /** Where the page is, after the prefix. Default `/docs`; `false` for no page. */
  path?: string | false;
  /** Where the document is, after the prefix. Default `/openapi.json`. */
  documentPath?: string;
  /** Whether the global guards protect the page and the document. Default `false`. */
  guarded?: boolean;
  servers?: readonly { url: string; description?: string }[];
  /** OpenAPI's security schemes by name, such as `{ bearer: { type: 'http', scheme: 'bearer' } }`. */
  securitySchemes?: Readonly<Record<string, object>>;
  /** What a route needs unless its `@ApiDoc` says otherwise, such as `[{ bearer: [] }]`. */
  security?: Security;
}

export const SECURITY: OptionRule = [
  'a list such as [{ bearer: [] }]',
  listOf((entry) => isRecord(entry) && Object.values(entry).every(Array.isArray)),
];

const isPlainPath = (value: unknown): boolean => typeof value === 'string' && !/[:*?#]/.test(value);

const RULES: Record<keyof OpenApiOptions, OptionRule> = {
  title: TEXT,
  version: TEXT,
  description: TEXT,
  path: ['a path without parameters, or false', (value) => value === false || isPlainPath(value)],
  documentPath: ['a path without parameters', isPlainPath],
  guarded: FLAG,
  servers: [
    'a list of { url, description }',
    listOf((one) => isRecord(one) && typeof one['url'] === 'string'),
  ],
  securitySchemes: [
    'security schemes by name',
    (value) => isRecord(value) && Object.values(value).every(isRecord),
  ],
  security: SECURITY,
};

export const OPENAPI_OPTION: OptionRule = [
  'true, false or an object of options',
  (value) => {
    if (isRecord(value)) checkOptions('HttpModule.openapi', value, RULES);
    return isRecord(value) || typeof value === 'boolean';
  },
];
