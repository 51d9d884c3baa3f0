import type { Binding } from '../model/behaviour.js';
import type { BeanFacts } from './facts.js';
import {
  beanDecorator,
  makeDecorator,
  withOptionalCall,
  type Decorator,
} from './make-decorator.js';

/** Marks a class or a method to be intercepted by the aspects of this binding. */
export interface InterceptorBinding<Options extends object = object> extends Binding {
  (options?: Options): Decorator;
  (target: object, key?: string | symbol, descriptor?: PropertyDescriptor): void;
}

const NO_OPTIONS = Object.freeze({});

/** Makes a decorator such as `@Transactional()`. Classes marked `@Aspect(it)` give it its meaning. */
export function defineInterceptorBinding<Options extends object = object>(
  name: string,
): InterceptorBinding<Options> {
  const binding: InterceptorBinding<Options> = Object.assign(
    withOptionalCall((options?: Options) => {
      const bind = ({ bean }: { bean: BeanFacts }): void =>
        void (bean.bindings ??= new Map()).set(binding, options ?? NO_OPTIONS);
      return makeDecorator(name, { onClass: bind, onMethod: bind });
    }),
    { bindingName: name },
  );
  return binding;
}

/** Marks a bean whose `invoke(call)` runs around every method with this binding, in any module. */
export function Aspect(binding: Binding): Decorator {
  const describe = (bean: BeanFacts): void => {
    bean.role = 'aspect';
    (bean.aspectOf ??= []).push(binding);
  };
  const needs = binding?.bindingName === undefined && 'a binding made by defineInterceptorBinding';
  return beanDecorator('Aspect', describe, { needs });
}
