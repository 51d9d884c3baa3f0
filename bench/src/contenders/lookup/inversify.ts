import { Container, injectable } from 'inversify';
import { timeLookups } from './time-lookups.js';

@injectable()
class Config {}

@injectable()
class Reader {}

@injectable()
class Writer {}

@injectable()
class Users {
  constructor(
    readonly reader: Reader,
    readonly writer: Writer,
    readonly config: Config,
  ) {}
}

@injectable()
class Orders {
  constructor(
    readonly reader: Reader,
    readonly writer: Writer,
    readonly config: Config,
  ) {}
}

@injectable()
class Mail {
  constructor(
    readonly reader: Reader,
    readonly writer: Writer,
    readonly config: Config,
  ) {}
}

@injectable()
class Handler {
  constructor(
    readonly users: Users,
    readonly orders: Orders,
    readonly mail: Mail,
  ) {}
}

// By default it generates no code. Told that it may, it compiles each graph with `new Function`.
const container = new Container(process.argv.includes('--jit') ? { jitless: false } : {});
container.bind(Config).toSelf().inSingletonScope();
for (const type of [Reader, Writer, Users, Orders, Mail, Handler]) container.bind(type).toSelf();

timeLookups({ singleton: () => container.get(Config), prototype: () => container.get(Handler) });
