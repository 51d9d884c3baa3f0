// What no container can avoid: recording the types, reading them, and each constructor's first call.
import 'reflect-metadata';
import { timeBoot, type Type } from './time-boot.js';

await timeBoot({
  bean: () => () => {},
  module: () => () => {},
  async boot(_root, beans) {
    const built = new Map<Type, InstanceType<Type>>();
    const get = (type: Type): InstanceType<Type> => built.get(type)!;
    for (const type of beans) {
      const needs = Reflect.getOwnMetadata('design:paramtypes', type) as Type[];
      built.set(type, new type(...needs.map(get)));
    }
    return get;
  },
});
