import type { Condition, ConditionContext } from '../model/module.js';
import { beanDecorator, type Decorator } from './make-decorator.js';

/**
 * Makes a bean, a configuration or a module active only if one of these expressions holds:
 * `'!test'`, `'dev & (eu | us)'`. The profile `default` is active when no other is.
 */
export function Profile(...expressions: [string, ...string[]]): Decorator {
  const needs = expressions.length === 0 && 'an expression';
  return condition('Profile', { kind: 'profile', expressions }, needs);
}

/** Makes a bean, a configuration or a module active only if `test` passes at boot. */
export function Conditional(test: (context: ConditionContext) => boolean): Decorator {
  const needs = typeof test !== 'function' && 'a function';
  return condition('Conditional', { kind: 'test', test }, needs);
}

function condition(name: string, value: Condition, needs: string | false): Decorator {
  return beanDecorator(name, (bean) => (bean.conditions ??= []).push(value), { needs });
}
