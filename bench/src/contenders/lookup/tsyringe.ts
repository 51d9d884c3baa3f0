import 'reflect-metadata';
import { container, injectable, singleton } from 'tsyringe';
import { timeLookups } from './time-lookups.js';

@singleton()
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

timeLookups({
  singleton: () => container.resolve(Config),
  prototype: () => container.resolve(Handler),
});
