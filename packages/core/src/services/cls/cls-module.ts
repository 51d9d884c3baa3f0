import { checkOptions, type OptionRule } from '../../check-options.js';
import { Module, type DynamicModule } from '../../declare/module-decorator.js';
import { provide } from '../../declare/provider.js';
import { BeanwireError } from '../../errors/beanwire-error.js';
import { Container } from '../../model/container.js';
import { RUNTIME } from '../../model/runtime.js';
import { token } from '../../model/token.js';
import { findNamespace, inNewContext, isNamespace, type ClsNamespace } from './namespace.js';

/** Options of `ClsModule.forRoot`. */
export interface ClsOptions {
  /** A cls-hooked namespace, or its name. One that does not exist yet is created. */
  namespace: string | ClsNamespace;
}

const NAMESPACE: OptionRule = [
  'a cls-hooked namespace or its name',
  (value) => (typeof value === 'string' ? value !== '' : isNamespace(value)),
];

const BRIDGE = token<void>('ClsBridge');

/** Runs each request scope inside a cls-hooked namespace too, for libraries that read one. */
@Module({})
export class ClsModule {
  /** Import it once for each namespace. */
  static forRoot(options: ClsOptions): DynamicModule {
    checkOptions('ClsModule.forRoot', options, { namespace: NAMESPACE });
    const given = options.namespace;
    if (given === undefined) {
      throw new BeanwireError('INVALID_OPTIONS', `ClsModule.forRoot needs ${NAMESPACE[0]}.`);
    }
    const bridge = provide(BRIDGE, {
      // Asking for `Container` makes an adapter open request scopes, even if no bean lives in one.
      inject: [RUNTIME, Container],
      useFactory: async (runtime) => {
        const namespace = typeof given === 'string' ? await findNamespace(given) : given;
        runtime.wrapRequests((work) => inNewContext(namespace, work));
      },
    });
    return { module: ClsModule, providers: [bridge] };
  }
}
