import { createLog, type LoggerOption } from './create-log.js';
import { defineBuiltIn } from './declare/built-ins.js';
import type { ModuleRef } from './declare/module-decorator.js';
import { knownScopes } from './declare/scope-decorators.js';
import { toError } from './errors/beanwire-error.js';
import { unknownScope } from './errors/declaration-problems.js';
import { scopeNotOpenable } from './errors/runtime-errors.js';
import { checkOptions, DURATION } from './check-options.js';
import { Container } from './model/container.js';
import type { Plan } from './model/plan.js';
import { RUNTIME, type Runtime } from './model/runtime.js';
import { isContextual, scopeNameOf, type ScopeName, type ScopeRef } from './model/scope.js';
import { makePlan } from './plan/make-plan.js';
import { PlanRuntime } from './run/plan-runtime.js';

defineBuiltIn(Container, { looksUp: true, readsScopes: true });
defineBuiltIn(RUNTIME);

/** Options of `createContainer`. */
export interface ContainerOptions {
  /** By default, the comma-separated names in `BEANWIRE_PROFILES`. */
  profiles?: readonly string[];
  /** `false` for silence, pino's options, or a logger with pino's methods. */
  logger?: LoggerOption;
  /** How long `close` waits for running work, and for each destroy hook, in ms. Default 10,000. */
  shutdownTimeout?: number;
}

/** Checks the wiring of a module and all that it imports, then builds its singletons. */
export async function createContainer(
  root: ModuleRef,
  options: ContainerOptions = {},
): Promise<Container> {
  checkOptions('createContainer', options, {
    profiles: undefined,
    logger: undefined,
    shutdownTimeout: DURATION,
  });
  const runtime = await startRuntime(makePlan([root], { profiles: options.profiles }), options);
  return runtime.containers[0]!;
}

/** Logs a plan's warnings and builds its eager beans. */
export async function startRuntime(
  plan: Plan,
  options: Omit<ContainerOptions, 'profiles'> = {},
): Promise<Runtime> {
  const log = await createLog(options.logger);
  for (const { code, message } of plan.warnings) log.warn({ code }, `${code}  ${message}`);
  const runtime = new PlanRuntime(plan, log, options.shutdownTimeout ?? 10_000, openable);
  await runtime.start();
  return runtime;
}

function openable(ref: ScopeRef): ScopeName {
  const name = ref && scopeNameOf(ref);
  if (!knownScopes().has(name)) {
    throw toError(unknownScope('The call', name, [...knownScopes()].filter(isContextual)));
  }
  if (!isContextual(name)) throw scopeNotOpenable(name);
  return name;
}
