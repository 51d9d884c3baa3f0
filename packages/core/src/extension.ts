// What an adapter or a tool needs beyond `beanwire`.
export { checkOptions, DURATION, type OptionRule } from './check-options.js';
export { startRuntime } from './container.js';
export { roleDecorator } from './declare/bean-decorators.js';
export { defineBuiltIn, explainMissing } from './declare/built-ins.js';
export { MethodMark, type MarkedMethod } from './declare/method-mark.js';
export type { Recipe } from './declare/read-blueprint.js';
export { nearest } from './errors/nearest.js';
export { describeWanted, siteName } from './errors/wording.js';
export type { Definition } from './model/definition.js';
export type { Log } from './model/log.js';
export type { ModuleNode } from './model/module.js';
export type { Bean, ContainerPlan, Injection, Link, Plan, Verdict } from './model/plan.js';
export type { Point } from './model/point.js';
export type { Report } from './model/problem.js';
export {
  RUNTIME,
  type BeanHandle,
  type Frame,
  type OpenScope,
  type Runtime,
  type WorkSource,
} from './model/runtime.js';
export { tokenName, type AbstractClass, type Class } from './model/token.js';
export {
  EXTENSION,
  type Draft,
  type Extension,
  type PlanOptions,
} from './plan/extension-points.js';
export { makePlan } from './plan/make-plan.js';
export { nameOfPoint } from './plan/point-name.js';
