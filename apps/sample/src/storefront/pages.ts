import { applyDecorators, type Decorator } from 'beanwire';
import { Header } from 'beanwire/http';
import { readFile } from 'node:fs/promises';

/** Marks a route that answers with HTML, which may load nothing from other sites. */
export function Page(): Decorator {
  return applyDecorators(
    Header('content-type', 'text/html; charset=utf-8'),
    Header('content-security-policy', "default-src 'self'; frame-ancestors 'none'"),
  );
}

/** The name goes into a path, so it must never be text from a request. */
export function readPublicFile(name: string): Promise<Buffer> {
  return readFile(new URL(`../../public/${name}`, import.meta.url));
}
