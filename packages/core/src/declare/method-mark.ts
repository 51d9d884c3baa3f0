import type { MemberKey } from '../model/behaviour.js';
import type { Definition } from '../model/definition.js';
import { classOf, mostDerivedClass, type AbstractClass } from '../model/token.js';
import { factsOf, lineage, orderOfMethod, type MarkUse } from './facts.js';
import { makeDecorator, type Decorator } from './make-decorator.js';

/** A method of a bean that carries a mark. */
export interface MarkedMethod<Value> {
  readonly definition: Definition;
  readonly key: MemberKey;
  /** How messages name it: `Mailer.onOrder()`. */
  readonly title: string;
  /** One for each time that the decorator stands on it. */
  readonly values: readonly Value[];
  /** The `@Order` or `@Priority` of the method, else of its bean. */
  readonly order: number | undefined;
}

/** Lets a module find the methods that its decorator stands on, as `@OnEvent` and `@Cron` do. */
export class MethodMark<Value> {
  /** Where the mark is used and `module` is not imported, the boot warns. */
  constructor(
    readonly name: string,
    readonly module: () => AbstractClass,
  ) {}

  /** Makes the decorator. `needs` says what a wrong argument should be, and stops the boot. */
  decorator(value: Value, needs?: string | false): Decorator {
    return makeDecorator(this.name, {
      onMethod: (method) => (method.marks ??= []).push({ mark: this, value }),
      needs,
    });
  }

  /** The marked methods of these beans. A method that is marked again drops its inherited marks. */
  find(definitions: readonly Definition[]): MarkedMethod<Value>[] {
    return definitions.flatMap((definition) => {
      const type = instanceClassOf(definition);
      if (!type) return [];
      const found = new Map<MemberKey, Value[]>();
      for (const [key, marks] of marksOf(type)) {
        const values = marks.filter(({ mark }) => mark === this).map(({ value }) => value as Value);
        if (values.length > 0) found.set(key, values);
      }
      return [...found].map(([key, values]) => ({
        definition,
        key,
        title: `${type.name}.${String(key)}()`,
        values,
        order: orderOfMethod(type, key) ?? definition.order ?? definition.priority,
      }));
    });
  }
}

/** Each method's marks, superclass first. */
export function marksOf(type: AbstractClass): (readonly [MemberKey, readonly MarkUse[]])[] {
  return lineage(type)
    .toReversed()
    .flatMap((owner) => [...(factsOf(owner)?.methods ?? [])])
    .flatMap(([key, { marks }]) => (marks ? [[key, marks] as const] : []));
}

/** The class of a bean's instances, as far as it is known before one is built. */
export function instanceClassOf({ blueprint, types }: Definition): AbstractClass | undefined {
  const { source } = blueprint;
  if (source.kind === 'class') return source.type;
  if (source.kind === 'value') return classOf(source.value);
  return source.kind === 'factory' ? mostDerivedClass(types) : undefined;
}
