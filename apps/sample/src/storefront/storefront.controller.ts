import { Controller, Get, Header } from 'beanwire/http';
import { readFile } from 'node:fs/promises';

@Controller()
export class StorefrontController {
  @Get()
  @Header('content-type', 'text/html; charset=utf-8')
  page(): Promise<Buffer> {
    return readFile(new URL('../../public/index.html', import.meta.url));
  }
}
