import type { Decorator } from 'beanwire';
import type { OptionRule } from 'beanwire/extension';
import type { SharedFacts } from '../declare/facts.js';
import { httpDecorator, optionsFault } from '../declare/http-decorator.js';
import { FLAG, isRecord, listOf, TEXT } from '../option-rules.js';
import { SECURITY, type Security } from './options.js';

/** What the OpenAPI document cannot learn from a route itself. */
export interface ApiDocOptions {
  summary?: string;
  description?: string;
  /** By default, the controller's name without "Controller". */
  tags?: readonly string[];
  /** By default, `OrdersController_create`. */
  operationId?: string;
  deprecated?: boolean;
  /** Leaves the route out of the document. It is still served. */
  hidden?: boolean;
  /** What each status means here, as in `{ 404: 'No such order' }`. */
  responses?: Readonly<Record<number, string>>;
  /** The media type of a successful answer that is not JSON, such as a download. */
  produces?: string;
  /** Replaces the document's `security`. `[]` marks a public route. */
  security?: Security;
}

const RULES: Record<keyof ApiDocOptions, OptionRule> = {
  summary: TEXT,
  description: TEXT,
  tags: ['a list of strings', listOf(TEXT[1])],
  operationId: TEXT,
  deprecated: FLAG,
  hidden: FLAG,
  responses: [
    "descriptions by status, as in { 404: 'No such order' }",
    (value) =>
      isRecord(value) &&
      Object.entries(value).every(([status, text]) => /^[1-5]\d\d$/.test(status) && TEXT[1](text)),
  ],
  produces: TEXT,
  security: SECURITY,
};

const ON_CLASS = Symbol('ApiDoc on a class');
const ON_METHOD = Symbol('ApiDoc on a method');

/** Describes a route, or all of a controller's, in the OpenAPI document. A string is a summary. */
export function ApiDoc(doc: string | ApiDocOptions): Decorator {
  const options = typeof doc === 'string' ? { summary: doc } : doc;
  const recordUnder = (key: symbol) => (facts: SharedFacts) =>
    facts.metadata.set(key, merge(facts.metadata.get(key) as ApiDocOptions | undefined, options));
  return httpDecorator('ApiDoc', {
    onClass: recordUnder(ON_CLASS),
    onMethod: recordUnder(ON_METHOD),
    fault: optionsFault(options, RULES),
  });
}

/** A method's `@ApiDoc` over its class's. */
export function apiDocOf({ metadata }: SharedFacts): ApiDocOptions {
  const [outer, inner] = [ON_CLASS, ON_METHOD].map((key) => metadata.get(key) as ApiDocOptions);
  return merge(outer, inner);
}

function merge(outer: ApiDocOptions = {}, inner: ApiDocOptions = {}): ApiDocOptions {
  return { ...outer, ...inner, responses: { ...outer.responses, ...inner.responses } };
}
