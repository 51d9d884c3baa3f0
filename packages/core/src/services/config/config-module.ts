import { checkOptions } from '../../check-options.js';
import { Module, type DynamicModule } from '../../declare/module-decorator.js';
import { RUNTIME, type Runtime } from '../../model/runtime.js';
import { token } from '../../model/token.js';
import { isConfigToken, type ConfigToken } from './define-config.js';
import { readEnvironment } from './read-environment.js';
import { validateConfigs, type Settings } from './validate-configs.js';

/** Options of `ConfigModule.forRoot`. */
export interface ConfigOptions {
  /** Tokens from `defineConfig`. Every module can inject them. */
  configs: readonly ConfigToken[];
  /**
   * Env files, each of which must exist; a later one wins. By default `.env`, then
   * `.env.<profile>` for each profile, as far as they exist.
   */
  files?: readonly (string | URL)[];
}

/** Provides settings from the environment and from env files, checked at boot. */
@Module()
export class ConfigModule {
  /** The process's variables win over the files'. `process.env` is not changed. */
  static forRoot(options: ConfigOptions): DynamicModule {
    checkOptions(
      'ConfigModule.forRoot',
      { ...options, configs: options?.configs ?? null },
      {
        configs: ['a list of tokens from defineConfig', listOf(isConfigToken)],
        files: [
          'a list of paths',
          listOf((file) => typeof file === 'string' || file instanceof URL),
        ],
      },
    );
    // One bean checks all the configs, so that one error names every bad setting.
    const SETTINGS = token<Settings>('Settings');
    const providers = [...new Set(options.configs)].map((config) => ({
      provide: config,
      inject: [SETTINGS],
      useFactory: (settings: Settings) => settings.get(config),
    }));

    async function readSettings({ plan }: Runtime): Promise<Settings> {
      // A config that a test has overridden no longer asks for this bean, and is not checked.
      const wanted = plan.beans
        .filter(({ injections }) => injections.some(({ point }) => point.token === SETTINGS))
        .map(({ definition }) => definition.token as ConfigToken);
      return validateConfigs(new Set(wanted), await readEnvironment(options.files, plan.profiles));
    }

    return {
      module: ConfigModule,
      global: true,
      providers: [
        { provide: SETTINGS, useFactory: readSettings, inject: [RUNTIME], lazy: true },
        ...providers,
      ],
      exports: options.configs,
    };
  }
}

function listOf(test: (item: unknown) => boolean): (value: unknown) => boolean {
  return (value) => Array.isArray(value) && value.every(test);
}
