import { Module, provide, token, type DynamicModule } from 'beanwire';
import { checkOptions, DURATION, RUNTIME } from 'beanwire/extension';
import { HealthController } from './health-controller.js';
import { Readiness } from './readiness.js';

/** Options of `HealthModule.forRoot`. */
export interface HealthOptions {
  /** How long readiness waits for an indicator, in ms. Default 2,000. */
  timeout?: number;
}

const OPTIONS = token<HealthOptions>('HealthOptions');

/** Serves `/health/live` and `/health/ready`. Import it as it is, or through `forRoot`. */
@Module({
  controllers: [HealthController],
  providers: [
    provide(Readiness, {
      inject: [RUNTIME, { token: OPTIONS, optional: true }],
      useFactory: (runtime, options) => new Readiness(runtime, options?.timeout ?? 2000),
    }),
  ],
})
export class HealthModule {
  static forRoot(options: HealthOptions = {}): DynamicModule {
    checkOptions('HealthModule.forRoot', options, { timeout: DURATION });
    return { module: HealthModule, providers: [{ provide: OPTIONS, useValue: options }] };
  }
}
