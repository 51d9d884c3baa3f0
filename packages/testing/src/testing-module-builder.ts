import { planApp } from '#http';
import {
  BeanwireError,
  type InjectEntry,
  type LoggerOption,
  type ModuleMetadata,
  type ModuleRef,
  type Token,
} from 'beanwire';
import { checkOptions, startRuntime, type Class, type Recipe } from 'beanwire/extension';
import { overrideBeans } from './override-beans.js';
import { describeOverride, type BeanOverride, type Target } from './override.js';
import { overrideModules } from './override-modules.js';
import { TestingModule } from './testing-module.js';

/** Says what stands in for a bean. The replacement keeps the bean's name, types, labels and scope. */
export interface ProviderOverride {
  /** This very object, which is never initialised, awaited or destroyed. */
  useValue(value: unknown): TestingModuleBuilder;
  /** An instance of this class, wired as if the bean's module had provided it. */
  useClass(type: Class): TestingModuleBuilder;
  /** What the factory returns, given the beans of `inject`. */
  useFactory(options: {
    // The entries of `inject` may be strings, whose types cannot be known.
    // oxlint-disable-next-line typescript/no-explicit-any
    factory: (...args: any[]) => unknown;
    inject?: readonly InjectEntry[];
  }): TestingModuleBuilder;
}

/** Says what stands in for a module. */
export interface ModuleOverride {
  useModule(replacement: ModuleRef): TestingModuleBuilder;
}

class TestModule {}

/** Collects a test's overrides. Of two for one bean, the later wins. */
export class TestingModuleBuilder {
  readonly #root: ModuleRef;
  readonly #beans: BeanOverride[] = [];
  readonly #modules = new Map<ModuleRef, ModuleRef>();
  #mocker: ((token: Token) => unknown) | undefined;
  #profiles: readonly string[] | undefined;
  #mounts: Readonly<Record<string, ModuleRef>> | undefined;
  #logger: LoggerOption = false;

  constructor(metadata: ModuleMetadata) {
    if (typeof metadata !== 'object' || metadata === null || 'module' in metadata) {
      throw new BeanwireError(
        'INVALID_OPTIONS',
        'createTestingModule takes what @Module takes, as in { imports: [AppModule] }.',
      );
    }
    this.#root = { ...metadata, module: TestModule };
  }

  /** Replaces the one bean of a type, in whichever module. `name` picks one of several. */
  overrideProvider(token: Token, options: { name?: string } = {}): ProviderOverride {
    checkOptions('overrideProvider', options, {
      name: ['a string', (name) => typeof name === 'string'],
    });
    return this.#override({ method: 'overrideProvider', token, name: options.name });
  }

  /** Replaces a guard wherever it is used, as a global one too. */
  overrideGuard(guard: Token): ProviderOverride {
    return this.#override({ method: 'overrideGuard', token: guard });
  }

  /** Replaces an interceptor wherever it is used, as a global one too. */
  overrideInterceptor(interceptor: Token): ProviderOverride {
    return this.#override({ method: 'overrideInterceptor', token: interceptor });
  }

  /** Replaces a pipe wherever it is used, as a global one too. */
  overridePipe(pipe: Token): ProviderOverride {
    return this.#override({ method: 'overridePipe', token: pipe });
  }

  /** Replaces an exception filter wherever it is used, as a global one too. */
  overrideFilter(filter: Token): ProviderOverride {
    return this.#override({ method: 'overrideFilter', token: filter });
  }

  /** Replaces a module wherever it is imported. A class also stands for its dynamic modules. */
  overrideModule(module: ModuleRef): ModuleOverride {
    return {
      useModule: (replacement) => {
        this.#modules.set(module, replacement);
        return this;
      },
    };
  }

  /** Asks `mocker` once for each token that is needed and that no bean has. `undefined` declines. */
  useMocker(mocker: (token: Token) => unknown): this {
    this.#mocker = mocker;
    return this;
  }

  /** Activates these profiles, instead of those in `BEANWIRE_PROFILES`. */
  withProfiles(...profiles: string[]): this {
    this.#profiles = [...(this.#profiles ?? []), ...profiles];
    return this;
  }

  /** Adds mounts, as the option of `createApp` does. Overrides apply in each of them. */
  withMounts(mounts: Readonly<Record<string, ModuleRef>>): this {
    this.#mounts = { ...this.#mounts, ...mounts };
    return this;
  }

  /** Turns logging on. It takes what the `logger` option takes. */
  withLogger(logger: LoggerOption = true): this {
    this.#logger = logger;
    return this;
  }

  /** Checks the wiring and builds the singletons. Each call gives a module that shares nothing. */
  async compile(): Promise<TestingModule> {
    const extensions = [overrideModules(this.#modules), overrideBeans(this.#beans)];
    if (this.#mocker) extensions.push({ supplyMissing: this.#mocker });
    const options = { profiles: this.#profiles, mounts: this.#mounts, extensions };
    const planned = planApp(this.#root, options);
    const runtime = await startRuntime(planned.plan, { logger: this.#logger });
    return new TestingModule(planned, runtime);
  }

  #override(target: Target): ProviderOverride {
    const subject = describeOverride(target);
    const use = (recipe: Recipe, fault: string | false): this => {
      if (fault) throw new BeanwireError('INVALID_OVERRIDE', `${subject}.${fault}.`);
      this.#beans.push({ ...target, recipe });
      return this;
    };
    return {
      useValue: (useValue) =>
        use({ useValue }, useValue === undefined && 'useValue got undefined: give a value or null'),
      useClass: (useClass) => use({ useClass }, !useClass?.prototype && 'useClass needs a class'),
      useFactory: (options) =>
        use(
          { useFactory: options?.factory, inject: options?.inject },
          (typeof options?.factory !== 'function' || !Array.isArray(options.inject ?? [])) &&
            'useFactory needs { factory: a function, inject?: a list }',
        ),
    };
  }
}

/** Where a test starts. */
export const Test = {
  /** Begins a module made of `metadata`, which is what `@Module` takes. */
  createTestingModule(metadata: ModuleMetadata): TestingModuleBuilder {
    return new TestingModuleBuilder(metadata);
  },
};
