import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { pins } from './measure/cores.js';
import type { Results } from './results.js';
import type { Settings } from './settings.js';

const PEERS = [
  'fastify',
  '@nestjs/core',
  'nestjs-cls',
  'awilix',
  '@fastify/awilix',
  '@fastify/session',
  'connect-redis',
  'tsyringe',
  'inversify',
];

/** What a reader needs to judge the figures, with no figures yet. */
export function describeRun({ nodeVersion, load }: Settings): Results {
  const [ours, theirs] = [
    versionAt('../../node_modules/fastify'),
    versionAt('../node_modules/fastify'),
  ];
  if (ours !== theirs) {
    throw new Error(
      `beanwire runs on Fastify ${ours} and its peers on ${theirs}. In bench/, run: npm install fastify@${ours}`,
    );
  }
  const memory = Math.round(totalmem() / 2 ** 30);
  return {
    node: nodeVersion,
    date: new Date().toISOString().slice(0, 10),
    machine: `${processor()}, ${availableParallelism()} cores, ${memory} GB, ${type()}`,
    loadTool: pins && load.name === 'wrk' ? 'wrk, on a core of its own' : load.name,
    versions: Object.fromEntries(PEERS.map((name) => [name, versionAt(`../node_modules/${name}`)])),
    tables: [],
  };
}

/** A virtual machine may give one name to processors that are generations apart. */
function processor(): string {
  const name = cpus()[0]?.model.trim() ?? 'An unknown processor';
  const info = existsSync('/proc/cpuinfo') ? readFileSync('/proc/cpuinfo', 'utf8') : '';
  const [, family, model] = /^cpu family\s*: (\d+)\nmodel\s*: (\d+)$/m.exec(info) ?? [];
  return family ? `${name} (family ${family}, model ${model})` : name;
}

function versionAt(folder: string): string {
  const manifest = readFileSync(new URL(`${folder}/package.json`, import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
