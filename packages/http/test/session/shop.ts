import { PostConstruct, PreDestroy, SessionScope } from 'beanwire';
import { Controller, Get, HttpModule, Post, Session } from 'beanwire/http';
import { serve } from '../serve.js';

/** Serves a cart, and whatever `more` makes of its class. `events` lists the hooks that ran. */
export async function serveShop(options = {}, more = (_Cart) => ({}), appOptions = {}) {
  const events: string[] = [];

  @SessionScope()
  class Cart {
    count = 0;
    @PostConstruct() begin() {
      events.push('begun');
    }
    @PreDestroy() end() {
      events.push(`ended with ${this.count}`);
    }
  }

  @Controller()
  class Shop {
    constructor(
      private readonly cart: Cart,
      private readonly session: Session,
    ) {}
    @Get('cart') show() {
      return { count: this.cart.count };
    }
    @Post('cart') add() {
      return { count: ++this.cart.count };
    }
    @Get('unused') unused() {}
    @Get('id') id() {
      return this.session.id;
    }
    @Post('sign-in') signIn() {
      return this.session.regenerate();
    }
    @Post('sign-out') signOut() {
      return this.session.invalidate();
    }
  }

  @Controller()
  class Plain {
    @Post('plain') plain() {}
  }

  const { controllers = [], providers = [], imports = [] }: Record<string, never[]> = more(Cart);
  const served = await serve(
    {
      imports: [HttpModule.forRoot(options), ...imports],
      controllers: [Shop, Plain, ...controllers],
      providers: [{ provide: Cart, useClass: Cart, name: 'cart' }, ...providers],
    },
    appOptions,
  );

  /** `line` is a method and a path. The answer's `cookie` is the one to send next. */
  async function send(line: string, cookie?: string, headers = {}) {
    const [method, path] = line.split(' ');
    const answer = await served.call(path, {
      method,
      headers: { ...headers, ...(cookie && { cookie }) },
    });
    return { ...answer, cookie: answer.headers['set-cookie']?.split(';')[0] };
  }
  const begin = async () => (await send('POST /cart')).cookie;
  return { ...served, events, send, begin, Cart };
}
