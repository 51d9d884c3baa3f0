import { createContainer, Injectable, Module, Scope } from 'beanwire';
import { timeLookups } from './time-lookups.js';

@Injectable()
class Config {}

@Scope('prototype')
class Reader {}

@Scope('prototype')
class Writer {}

@Scope('prototype')
class Users {
  constructor(
    readonly reader: Reader,
    readonly writer: Writer,
    readonly config: Config,
  ) {}
}

@Scope('prototype')
class Orders {
  constructor(
    readonly reader: Reader,
    readonly writer: Writer,
    readonly config: Config,
  ) {}
}

@Scope('prototype')
class Mail {
  constructor(
    readonly reader: Reader,
    readonly writer: Writer,
    readonly config: Config,
  ) {}
}

@Scope('prototype')
class Handler {
  constructor(
    readonly users: Users,
    readonly orders: Orders,
    readonly mail: Mail,
  ) {}
}

@Module({ providers: [Config, Reader, Writer, Users, Orders, Mail, Handler] })
class AppModule {}

const container = await createContainer(AppModule, { logger: false });

timeLookups({ singleton: () => container.get(Config), prototype: () => container.get(Handler) });
