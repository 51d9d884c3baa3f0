export { createContainer, type ContainerOptions } from './container.js';
export type { LoggerOption } from './create-log.js';
export { applyDecorators } from './declare/apply-decorators.js';
export {
  Aspect,
  defineInterceptorBinding,
  type InterceptorBinding,
} from './declare/aspect-decorators.js';
export {
  Bean,
  Component,
  Configuration,
  DependsOn,
  Fallback,
  Injectable,
  Order,
  Primary,
  Priority,
  Repository,
  Service,
  type BeanOptions,
  type InjectableOptions,
} from './declare/bean-decorators.js';
export { Conditional, Profile } from './declare/condition-decorators.js';
export { PostConstruct, PreDestroy } from './declare/lifecycle-decorators.js';
export type { Decorator } from './declare/make-decorator.js';
export {
  Module,
  type DynamicModule,
  type ModuleMetadata,
  type ModuleRef,
} from './declare/module-decorator.js';
export {
  Inject,
  InjectAll,
  InjectMap,
  InjectProvider,
  Lazy,
  Optional,
} from './declare/point-decorators.js';
export {
  provide,
  type InjectEntry,
  type Provider,
  type ProviderOptions,
} from './declare/provider.js';
export {
  AnyOf,
  defineQualifier,
  Not,
  Qualifier,
  Tags,
  Where,
  type BeanDescription,
  type QualifierDecorator,
} from './declare/qualifiers.js';
export { scan } from './declare/scan.js';
export {
  ApplicationScope,
  defineScope,
  RequestScope,
  Scope,
  SessionScope,
  WebSocketScope,
  type ScopeDecorator,
} from './declare/scope-decorators.js';
export { BeanwireError, WiringError } from './errors/beanwire-error.js';
export type { Invocation } from './model/behaviour.js';
export { Container, type BeanProvider, type ScopeHandle } from './model/container.js';
export type { ConditionContext } from './model/module.js';
export type { Problem } from './model/problem.js';
export type { ScopeName } from './model/scope.js';
export { token, type NamedToken, type Ref, type Token } from './model/token.js';
export { unwrap } from './run/bean-proxy.js';
export { ClsModule, type ClsOptions } from './services/cls/cls-module.js';
export { ConfigModule, type ConfigOptions } from './services/config/config-module.js';
export { defineConfig, type ConfigOf, type ConfigToken } from './services/config/define-config.js';
export { ContainerClosing, ContainerStarted, EventBus } from './services/events/event-bus.js';
export { EventsModule, OnEvent } from './services/events/events-module.js';
export { Logger } from './services/logging/logger.js';
export {
  Cron,
  Interval,
  ScheduleModule,
  type CronOptions,
} from './services/schedule/schedule-module.js';
