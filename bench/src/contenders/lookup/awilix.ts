import { asClass, createContainer } from 'awilix';
import { timeLookups } from './time-lookups.js';

class Config {}

class Reader {}

class Writer {}

class Users {
  constructor(
    readonly reader: Reader,
    readonly writer: Writer,
    readonly config: Config,
  ) {}
}

class Orders {
  constructor(
    readonly reader: Reader,
    readonly writer: Writer,
    readonly config: Config,
  ) {}
}

class Mail {
  constructor(
    readonly reader: Reader,
    readonly writer: Writer,
    readonly config: Config,
  ) {}
}

class Handler {
  constructor(
    readonly users: Users,
    readonly orders: Orders,
    readonly mail: Mail,
  ) {}
}

const container = createContainer({ injectionMode: 'CLASSIC' }).register({
  config: asClass(Config).singleton(),
  reader: asClass(Reader),
  writer: asClass(Writer),
  users: asClass(Users),
  orders: asClass(Orders),
  mail: asClass(Mail),
  handler: asClass(Handler),
});

timeLookups({
  singleton: () => container.resolve('config'),
  prototype: () => container.resolve('handler'),
});
