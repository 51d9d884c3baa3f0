import type { Bean } from '../model/plan.js';
import type { Point } from '../model/point.js';
import { BeanwireError } from './beanwire-error.js';
import { describeBean, describeError, describeSite, describeValue } from './wording.js';

/** Something that went wrong while a scope or the application was ending. */
export interface Failure {
  /** What failed, such as `Database.close()`. */
  readonly subject: string;
  readonly error: unknown;
}

export function scopeNotActive({ definition, scope }: Bean): BeanwireError {
  return new BeanwireError(
    'SCOPE_NOT_ACTIVE',
    `${describeBean(definition)} has ${scope} scope, and was used where no ${scope} scope is active. ` +
      `Use it inside one, or inside container.runInScope('${scope}', …). A callback that lost its scope needs container.bind(fn).`,
  );
}

export function notFed({ definition, scope }: Bean): BeanwireError {
  return new BeanwireError(
    'SCOPE_NOT_ACTIVE',
    `${definition.title} has no value in this ${scope} scope, which the server did not open for it. In a test, override ${definition.title}.`,
  );
}

export function scopeEnded(scope: string, bean?: Bean): BeanwireError {
  return new BeanwireError(
    'SCOPE_ENDED',
    bean
      ? `${describeBean(bean.definition)} was used after its ${scope} scope had ended. Await the work that uses it, or pass that work to container.waitUntil().`
      : `This ${scope} scope has been closed.`,
  );
}

export function scopeNotOpenable(scope: string): BeanwireError {
  return new BeanwireError(
    'INVALID_SCOPE',
    `The ${scope} scope cannot be opened: the container runs it.`,
  );
}

export function containerClosed(): BeanwireError {
  return new BeanwireError('CONTAINER_CLOSED', 'The container has been closed.');
}

export function beanNotReady({ definition }: Bean): BeanwireError {
  return new BeanwireError(
    'BEAN_NOT_READY',
    `${describeBean(definition)} must be awaited, and is not ready. Get it with await container.resolve() or await provider.resolve(). ` +
      'To have it prepared ahead, declare its factory or hook async (or set async: true) and inject it; at boot, order it with @DependsOn.',
  );
}

export function usedWhileBuilding(path: readonly Bean[]): BeanwireError {
  const titles = path.map(({ definition }) => definition.title);
  return new BeanwireError(
    'CIRCULAR_DEPENDENCY',
    `${titles.at(-1)} was needed while it was still being built: ${titles.join(' → ')}. ` +
      'Move that use out of the constructor or @PostConstruct hook, into a method that runs later.',
  );
}

export function notAnObject({ definition }: Bean, value: unknown): BeanwireError {
  return new BeanwireError(
    'NOT_PROXYABLE',
    `${describeBean(definition)} is held through a proxy, which can only stand for an object, but it is ${value === null ? 'null' : `of type ${typeof value}`}. Inject it with @InjectProvider.`,
  );
}

export function undefinedBean(consumer: Bean, point: Point, { definition }: Bean): BeanwireError {
  return new BeanwireError(
    'UNDEFINED_BEAN',
    `${describeSite(consumer.definition, point.site)} needs ${definition.title}, whose factory returned undefined. Return a value or null, or make the point optional.`,
  );
}

export function unsetField({ definition }: Bean, key: string | symbol): BeanwireError {
  return new BeanwireError(
    'UNDEFINED_BEAN',
    `The factory of ${describeBean(definition)} returned an object whose injected field ${String(key)} is undefined. Set it in the factory, or let the container do so: with useClass, or a @Bean method annotated with that class.`,
  );
}

export function noDestroyMethod({ definition }: Bean, key: string | symbol): BeanwireError {
  return new BeanwireError(
    'INVALID_PROVIDER',
    `${describeBean(definition)} has destroy: ${describeValue(key)}, but the bean has no such method.`,
  );
}

/** `path` leads from a bean that nothing needs down to the one that failed. */
export function creationFailed(path: readonly Bean[], cause: unknown): BeanwireError {
  const titles = path.map(({ definition }) => definition.title);
  const shown = titles.length > 20 ? [...titles.slice(0, 5), '…', ...titles.slice(-14)] : titles;
  const failed = `Could not create ${describeBean(path.at(-1)!.definition)}: ${describeError(cause)}`;
  const message = path.length > 1 ? `${failed}\nPath: ${shown.join(' → ')}` : failed;
  return new BeanwireError('BEAN_CREATION_FAILED', message, { cause });
}

export function bootStalled(step: string, hopeless: boolean): BeanwireError {
  return new BeanwireError(
    'BOOT_STALLED',
    hopeless
      ? `${step} never settled, and nothing is left running that could settle it.`
      : `The boot is still waiting for ${step}.`,
  );
}

export function destroyTimedOut(subject: string, timeout: number): BeanwireError {
  return new BeanwireError(
    'DESTROY_TIMEOUT',
    `${subject} did not finish within ${timeout} ms, and was abandoned.`,
  );
}

export function shutdownTimedOut(subject: string, timeout: number): BeanwireError {
  return new BeanwireError(
    'SHUTDOWN_TIMEOUT',
    `${subject} was still running ${timeout} ms into the shutdown, and was cut off.`,
  );
}

export function describeFailure({ subject, error }: Failure): string {
  const message = describeError(error);
  return message.startsWith(subject) ? message : `${subject} failed: ${message}`;
}

export function closeFailed(failures: readonly Failure[]): AggregateError {
  const lines = failures.map((failure) => `\n- ${describeFailure(failure)}`);
  return new AggregateError(
    failures.map(({ error }) => error),
    `Closed with ${failures.length} failure${failures.length === 1 ? '' : 's'}:${lines.join('')}`,
  );
}

export function invalidOption(name: string, value: unknown, expected: string): BeanwireError {
  return new BeanwireError(
    'INVALID_OPTIONS',
    `The option ${name} must be ${expected}, and is ${describeValue(value)}.`,
  );
}

export function invalidArgument(method: string, value: unknown, expected: string): BeanwireError {
  const given = typeof value === 'function' ? 'a function' : describeValue(value);
  return new BeanwireError(
    'INVALID_CALL',
    `${method}() needs ${expected}, and was given ${value instanceof Promise ? 'a promise' : given}.`,
  );
}

export function startFailed(listener: string, cause: unknown): BeanwireError {
  return new BeanwireError('START_FAILED', `${listener} failed: ${describeError(cause)}`, {
    cause,
  });
}
