import type { Decorator } from 'beanwire';
import { checkOptions, type OptionRule } from 'beanwire/extension';
import { recordOn, sharedFacts, type ClassFacts, type MethodFacts } from './facts.js';

/** What a decorator records in each place where it may stand. */
export interface Recorders {
  onClass?: (facts: ClassFacts) => void;
  onMethod?: (facts: MethodFacts) => void;
  onParameter?: (facts: MethodFacts, index: number) => void;
  /** Why its arguments are wrong, if they are. */
  fault?: string | false;
}

/** The `fault` of a decorator that takes an object of options. */
export function optionsFault(options: unknown, rules: Record<string, OptionRule>): string | false {
  try {
    checkOptions('the decorator', options, rules);
    return false;
  } catch (error) {
    return `has bad options: ${(error as Error).message.replace(/\.$/, '')}`;
  }
}

/** Makes a decorator. A misuse is recorded too, so that boot reports it with everything else. */
export function httpDecorator(name: string, recorders: Recorders): Decorator {
  const { onClass, onMethod, onParameter } = recorders;
  const record: Decorator = (target, key, detail) => {
    const type = typeof target === 'function' ? target : target.constructor;
    const facts = recordOn(type);
    const refuse = (fault: string): void => {
      facts.faults.push(`@${name}${key === undefined ? '' : ` on ${String(key)}`} ${fault}.`);
    };
    if (recorders.fault) return refuse(recorders.fault);
    if (key === undefined && detail === undefined && onClass) return onClass(facts);
    if (key !== undefined && type !== target) {
      const method = facts.methods.get(key) ?? sharedFacts();
      facts.methods.set(key, method);
      if (typeof detail === 'number' && onParameter) return onParameter(method, detail);
      if (typeof detail === 'object' && detail?.value && onMethod) return onMethod(method);
    }
    const places = [
      onClass && 'a class',
      onMethod && 'a method',
      onParameter && "a method's parameter",
    ];
    refuse(`is misplaced: it belongs on ${places.filter(Boolean).join(' or ')}`);
  };
  // Whatever a decorator returns replaces its class or method, so a recorder's result stops here.
  return (target, key, detail) => {
    record(target, key, detail);
  };
}
