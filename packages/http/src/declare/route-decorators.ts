import type { StandardSchemaV1 } from '@standard-schema/spec';
import { applyDecorators, type Decorator, type InjectableOptions } from 'beanwire';
import { roleDecorator } from 'beanwire/extension';
import { http } from '../node-http.js';
import { isSchema } from '../pipeline/validate.js';
import type { SharedFacts } from './facts.js';
import { httpDecorator } from './http-decorator.js';

/** One path, or several that lead to the same place. `:name` is a parameter; a last `*` takes the rest. */
export type Paths = string | readonly string[];

/** Options of `@Controller`. */
export interface ControllerOptions extends InjectableOptions {
  path?: Paths;
}

/** Marks a class whose methods are routes. List it in a module's `controllers`. */
export function Controller(options: Paths | ControllerOptions = ''): Decorator {
  const isPath = typeof options === 'string' || Array.isArray(options);
  const { path = '', ...bean } = (isPath ? { path: options } : options) as ControllerOptions;
  return applyDecorators(
    roleDecorator('Controller', 'controller', bean),
    httpDecorator('Controller', {
      onClass: (facts) => (facts.paths = [path].flat()),
      fault: pathFault(path),
    }),
  );
}

export function routeDecorator(name: string, method: string, paths: Paths = ''): Decorator {
  return httpDecorator(name, {
    onMethod: (facts) =>
      (facts.routes ??= []).unshift(...[paths].flat().map((path) => ({ method, path }))),
    fault: pathFault(paths),
  });
}

export function pathFault(paths: unknown): string | false {
  return (
    [paths].flat().some((path) => typeof path !== 'string') && 'needs a path, or a list of paths'
  );
}

/** Answers GET, and HEAD with it. */
export const Get = (path?: Paths): Decorator => routeDecorator('Get', 'GET', path);
/** Answers POST, by default with 201. */
export const Post = (path?: Paths): Decorator => routeDecorator('Post', 'POST', path);
/** Answers PUT. */
export const Put = (path?: Paths): Decorator => routeDecorator('Put', 'PUT', path);
/** Answers PATCH. */
export const Patch = (path?: Paths): Decorator => routeDecorator('Patch', 'PATCH', path);
/** Answers DELETE. */
export const Delete = (path?: Paths): Decorator => routeDecorator('Delete', 'DELETE', path);
/** Answers HEAD, in the place of the path's GET handler. */
export const Head = (path?: Paths): Decorator => routeDecorator('Head', 'HEAD', path);
/** Answers OPTIONS. */
export const Options = (path?: Paths): Decorator => routeDecorator('Options', 'OPTIONS', path);
/** Answers every method that has no handler of its own on this path. */
export const All = (path?: Paths): Decorator => routeDecorator('All', 'ALL', path);

/** Sets the status of a successful answer. */
export function HttpCode(status: number): Decorator {
  return httpDecorator('HttpCode', {
    onMethod: (facts) => (facts.status = status),
    fault: statusFault(status, 200, 599),
  });
}

/** Adds a header to the successful answers of a method, or of a whole controller. */
export function Header(name: string, value: string): Decorator {
  const record = (facts: SharedFacts): void => void facts.headers.set(name.toLowerCase(), value);
  return httpDecorator('Header', {
    onClass: record,
    onMethod: record,
    fault: headerFault(name, value),
  });
}

/** Redirects to `url`, or to the `{ url, statusCode? }` that the handler returns. */
export function Redirect(url?: string, status = 302): Decorator {
  return httpDecorator('Redirect', {
    onMethod: (facts) => (facts.redirect = { url, status }),
    fault: statusFault(status, 300, 399),
  });
}

/** Sends what the schema makes of the handler's result, so that undeclared fields never leave. */
export function ResponseSchema(schema: StandardSchemaV1): Decorator {
  return httpDecorator('ResponseSchema', {
    onMethod: (facts) => (facts.responseSchema = schema),
    fault: !isSchema(schema) && 'needs a Standard Schema, such as one of zod or valibot',
  });
}

function statusFault(status: number, lowest: number, highest: number): string | false {
  const fits = Number.isInteger(status) && status >= lowest && status <= highest;
  return !fits && `needs a status from ${lowest} to ${highest}, not ${status}`;
}

function headerFault(name: string, value: string): string | false {
  try {
    http.validateHeaderName(name);
    http.validateHeaderValue(name, value);
    return false;
  } catch (error) {
    return `cannot be sent: ${(error as Error).message}`;
  }
}
