import type { Shape } from '../model/point.js';
import type { TokenRef } from '../model/token.js';
import type { PointFacts } from './facts.js';
import { beanDecorator, makeDecorator, type Decorator } from './make-decorator.js';

/** Injects the one bean of this token, or of the annotated type. */
export function Inject(...token: [token?: TokenRef]): Decorator {
  return makeDecorator('Inject', { onPoint: (point) => setToken(point, token) });
}

/** Injects `undefined` when no bean fits, so that a default value stands. */
export function Optional(): Decorator {
  return makeDecorator('Optional', { onPoint: (point) => (point.optional = true) });
}

/** Injects an array of every bean that fits, by `@Order`, else `@Priority`, else registration. */
export function InjectAll(token: TokenRef): Decorator {
  return shaped('InjectAll', 'list', token);
}

/** Injects a `Map` from name to bean, of every bean that fits, in registration order. */
export function InjectMap(token: TokenRef): Decorator {
  return shaped('InjectMap', 'map', token);
}

/** Injects a `BeanProvider`, which looks the bean up at each call. */
export function InjectProvider(token: TokenRef): Decorator {
  return shaped('InjectProvider', 'provider', token);
}

/**
 * On a point, injects a proxy that finds the bean at first use, which breaks a cycle. On a class
 * or a `@Bean` method, builds the bean when it is first needed and not at boot.
 */
export function Lazy(...token: [token?: TokenRef]): Decorator {
  return beanDecorator('Lazy', (bean) => (bean.lazy = true), {
    onPoint: (point) => {
      point.lazy = true;
      setToken(point, token);
    },
  });
}

function shaped(name: string, shape: Shape, token: TokenRef): Decorator {
  return makeDecorator(name, {
    onPoint: (point) => {
      point.shape = shape;
      setToken(point, [token]);
    },
  });
}

function setToken(point: PointFacts, given: readonly unknown[]): void {
  if (given.length > 0) point.token = { ref: given[0] };
}
