import {
  Module,
  token,
  type DynamicModule,
  type ModuleMetadata,
  type NamedToken,
  type InjectEntry,
} from 'beanwire';
import type { HttpOptions } from './options.js';

export const HTTP_OPTIONS: NamedToken<HttpOptions> = token('HttpOptions');

/** Options of `HttpModule.forRootAsync`. */
export interface AsyncHttpOptions {
  /** Modules that export what `inject` names. */
  imports?: ModuleMetadata['imports'];
  inject?: readonly InjectEntry[];
  // The factory's parameters are whatever its author annotates.
  // oxlint-disable-next-line typescript/no-explicit-any
  useFactory: (...args: any[]) => LateOptions | PromiseLike<LateOptions>;
}

type LateOptions = Omit<HttpOptions, 'controllerScope'>;

/** Configures the server from inside the module graph. An app works without it. */
@Module()
export class HttpModule {
  static forRoot(options: HttpOptions = {}): DynamicModule {
    return { module: HttpModule, providers: [{ provide: HTTP_OPTIONS, useValue: options }] };
  }

  /** For options that come from beans. */
  static forRootAsync({ imports, inject, useFactory }: AsyncHttpOptions): DynamicModule {
    return {
      module: HttpModule,
      imports,
      providers: [{ provide: HTTP_OPTIONS, useFactory, inject }],
    };
  }
}
