import type { Decorator } from './make-decorator.js';

type AnyDecorator = (target: never, key: never, detail: never) => unknown;

/** Joins decorators into one, which can be joined again. They apply in the order given. */
export function applyDecorators(...decorators: AnyDecorator[]): Decorator {
  return (target, key, detail) => {
    const onClass = key === undefined && detail === undefined;
    const onMethod = typeof detail === 'object';
    // Another library's decorator may replace the class or the method that it stands on.
    for (const decorator of decorators) {
      const args = onClass ? [target] : [target, key, detail];
      const replacement = Reflect.apply(decorator, undefined, args) as object | undefined;
      if (replacement && onClass) target = replacement;
      if (replacement && onMethod) detail = replacement;
    }
    return onClass ? target : onMethod ? detail : undefined;
  };
}
