import assert from 'node:assert/strict';
import { runInThisContext } from 'node:vm';
// Only its types. Each contender loads its own, and a second copy would slow that one's every call.
import type {} from 'reflect-metadata';
import { cpu, tell } from '../serve.js';

type Bean = { readonly a?: Bean; readonly b?: Bean; readonly c?: Bean };
export type Type = new (...args: Bean[]) => Bean;

/** What differs from one container to the next. */
export interface Booter {
  readonly bean: () => ClassDecorator;
  readonly module?: (metadata: {
    imports: Type[];
    providers: Type[];
    exports: Type[];
  }) => ClassDecorator;
  /** Builds every bean, and gives a way to look one up. */
  boot(root: Type, beans: readonly Type[]): Promise<(type: Type) => Bean>;
}

const MODULE_SIZE = 10;

/**
 * Times the decorators and the boot of an app of the size in the arguments. Modules import each
 * other in chains, and each bean needs the three before it in its chain.
 */
export async function timeBoot(booter: Booter): Promise<void> {
  const [count, chainLength] = process.argv.slice(2).map(Number) as [number, number];
  const needsOf = (index: number): number[] =>
    [1, 2, 3]
      .filter((back) => back <= index % (chainLength * MODULE_SIZE))
      .map((back) => index - back);
  const beans = compileClasses('Bean', count, (index) => needsOf(index).length);
  const needs = beans.map((_, index) => needsOf(index).map((other) => beans[other]!));
  const [root, ...modules] = compileClasses('Module', count / MODULE_SIZE + 1, () => 0);

  const [start, cpuAtStart] = [performance.now(), cpu()];
  // As `tsc` applies decorators.
  beans.forEach((type, index) =>
    Reflect.decorate([booter.bean(), Reflect.metadata('design:paramtypes', needs[index])], type),
  );
  if (booter.module) {
    for (const [index, type] of modules.entries()) {
      const providers = beans.slice(index * MODULE_SIZE, (index + 1) * MODULE_SIZE);
      const imports = index % chainLength === 0 ? [] : [modules[index - 1]!];
      Reflect.decorate([booter.module({ imports, providers, exports: providers })], type);
    }
    const imports = modules.filter((_, index) => (index + 1) % chainLength === 0);
    Reflect.decorate([booter.module({ imports, providers: [], exports: [] })], root!);
  }
  const get = await booter.boot(root!, beans);
  const sample = { value: performance.now() - start, cpu: (cpu() - cpuAtStart) / 1000 };

  for (const [index, type] of beans.entries()) {
    const bean = get(type);
    assert.ok(bean instanceof type);
    needs[index]!.forEach((need, place) =>
      assert.equal([bean.a, bean.b, bean.c][place], get(need)),
    );
  }
  tell(sample);
}

/** Each class has its own source text, as in a real app. Compiling them is not timed. */
function compileClasses(prefix: string, count: number, arity: (index: number) => number): Type[] {
  const sources = Array.from({ length: count }, (_, index) => {
    const names = ['a', 'b', 'c'].slice(0, arity(index));
    const body = names.map((name) => `this.${name} = ${name};`).join(' ');
    return `class ${prefix}${index} { constructor(${names.join(', ')}) { ${body} } }`;
  });
  return runInThisContext(`[${sources.join(',\n')}]`) as Type[];
}
