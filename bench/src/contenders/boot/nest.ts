import { Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { timeBoot } from './time-boot.js';

await timeBoot({
  bean: Injectable,
  module: Module,
  async boot(root) {
    const context = await NestFactory.createApplicationContext(root, { logger: false });
    return (type) => context.get(type);
  },
});
