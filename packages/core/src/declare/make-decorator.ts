import { standardDecorators, type Misuse } from '../errors/declaration-problems.js';
import { listed } from '../errors/wording.js';
import type { MemberKey } from '../model/behaviour.js';
import { isObject } from '../model/token.js';
import {
  recordOn,
  recordOnField,
  recordOnMethod,
  type BeanFacts,
  type ClassFacts,
  type MethodFacts,
  type PointFacts,
} from './facts.js';

/** A decorator that type-checks on a class, a method, a field and a parameter. */
export type Decorator = (
  target: object,
  key?: string | symbol,
  detail?: PropertyDescriptor | number,
) => void;

/** What a decorator records in each place where it may stand. */
export interface Recorders {
  onClass?: (facts: ClassFacts) => void;
  onMethod?: (facts: MethodFacts) => void;
  onPoint?: (facts: PointFacts) => void;
  /** What it needs as its argument, if it was given something else. */
  needs?: string | false;
}

/** Makes a decorator. A misuse is recorded too, so that boot reports it with everything else. */
export function makeDecorator(name: string, recorders: Recorders): Decorator {
  return (target, key, detail) => {
    if (isObject(key)) throw standardDecorators(name);
    const onPrototype = typeof target !== 'function';
    const facts = recordOn(onPrototype ? target.constructor : target);
    let misuse: Misuse;
    if (key !== undefined && !onPrototype)
      misuse = { fault: 'stands on a static member', fix: 'remove "static"' };
    else if (recorders.needs)
      misuse = { fault: 'has a wrong argument', fix: `give it ${recorders.needs}` };
    else if (record(name, recorders, facts, key, detail)) return;
    else misuse = { fault: 'is misplaced', fix: `put it on ${placesOf(recorders)}` };
    const place = key === undefined ? '' : ` on ${String(key)}`;
    (facts.misuses ??= []).push({ ...misuse, fault: `@${name}${place} ${misuse.fault}` });
  };
}

/** Returns whether the decorator may stand where it does. */
function record(
  name: string,
  recorders: Recorders,
  facts: ClassFacts,
  key: MemberKey | undefined,
  detail: PropertyDescriptor | number | undefined,
): boolean {
  const { onClass, onMethod, onPoint } = recorders;
  if (typeof detail === 'number') {
    if (!onPoint) return false;
    const method = key === undefined ? undefined : recordOnMethod(facts, key);
    if (method) method.needsBean = name;
    onPoint(((method ?? facts).parameters[detail] ??= {}));
  } else if (key === undefined) {
    facts.marked = true;
    if (!onClass) return false;
    onClass(facts);
  } else if (typeof detail?.value === 'function') {
    if (!onMethod) return false;
    onMethod(recordOnMethod(facts, key));
  } else {
    if (!onPoint) return false;
    onPoint(recordOnField(facts, key));
  }
  return true;
}

function placesOf({ onClass, onMethod, onPoint }: Recorders): string {
  const places = [
    onClass && 'a class',
    onMethod && 'a method',
    onPoint && 'a parameter',
    onPoint && 'a field',
  ];
  return listed(
    places.filter((place) => place !== undefined),
    'or',
  );
}

/** Makes a decorator that says something of a bean: on its class, or on its `@Bean` method. */
export function beanDecorator(
  name: string,
  describe: (bean: BeanFacts) => void,
  others?: Pick<Recorders, 'onPoint' | 'needs'>,
): Decorator {
  return makeDecorator(name, {
    onClass: (facts) => describe(facts.bean),
    onMethod: (method) => {
      method.needsBean = name;
      describe(method.bean);
    },
    onPoint: others?.onPoint,
    needs: others?.needs,
  });
}

/** Makes `factory` usable both as `@Name` and as `@Name(options)`. */
export function withOptionalCall<Options>(
  factory: (options?: Options) => Decorator,
): Decorator & ((options?: Options) => Decorator) {
  const either = (...args: unknown[]): Decorator | void =>
    typeof args[0] === 'function' || args.length > 1
      ? factory()(...(args as Parameters<Decorator>))
      : factory(args[0] as Options);
  return either as Decorator & ((options?: Options) => Decorator);
}
