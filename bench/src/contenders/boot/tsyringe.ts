// It has no modules and no boot: resolving each class once does the same building.
import 'reflect-metadata';
import { container, singleton } from 'tsyringe';
import { timeBoot } from './time-boot.js';

await timeBoot({
  bean: singleton as () => ClassDecorator,
  async boot(_root, beans) {
    for (const type of beans) container.resolve(type);
    return (type) => container.resolve(type);
  },
});
