import { createContainer, Injectable, Module } from 'beanwire';
import { timeBoot } from './time-boot.js';

await timeBoot({
  bean: Injectable,
  module: Module,
  async boot(root) {
    const container = await createContainer(root, { logger: false });
    return (type) => container.get(type);
  },
});
