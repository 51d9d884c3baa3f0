import {
  ApiDoc,
  Controller,
  Get,
  NotFoundException,
  Param,
  Res,
  type FastifyReply,
} from 'beanwire/http';
import { Page, readPublicFile } from './pages.js';
import { VisitCounter } from './visit-counter.js';

const ASSETS = new Map([
  ['admin.js', 'text/javascript'],
  ['api.js', 'text/javascript'],
  ['dom.js', 'text/javascript'],
  ['shop.js', 'text/javascript'],
  ['shop.css', 'text/css'],
  ['icon.svg', 'image/svg+xml'],
]);

@Controller()
@ApiDoc({ hidden: true })
export class StorefrontController {
  constructor(private readonly visits: VisitCounter) {}

  @Get()
  @Page()
  page(): Promise<Buffer> {
    this.visits.record();
    return readPublicFile('index.html');
  }

  @Get('assets/:name')
  async asset(@Param('name') name: string, @Res() reply: FastifyReply): Promise<void> {
    const type = ASSETS.get(name);
    if (!type) throw new NotFoundException('There is no such asset.');
    await reply.type(`${type}; charset=utf-8`).send(await readPublicFile(name));
  }
}
