import { raceWarm, type Sample } from '../measure/rounds.js';
import type { Table } from '../results.js';
import type { Settings } from '../settings.js';

const TITLES = {
  singleton: 'Looking up a singleton',
  prototype: 'Building a graph of ten prototypes',
};

export async function lookup(settings: Settings): Promise<Table[]> {
  const milliseconds = 40 * settings.scale;
  const tables: Table[] = [];
  for (const [work, title] of Object.entries(TITLES)) {
    const entries = [
      ...['beanwire', 'tsyringe', 'awilix', 'inversify'].map((name) => ({
        name,
        program: `lookup/${name}`,
        args: [work],
      })),
      { name: 'inversify, generating code', program: 'lookup/inversify', args: [work, '--jit'] },
    ];
    const rows = await raceWarm(entries, settings, async (container) => {
      await container.hear();
      return () => container.ask<Sample>(milliseconds);
    });
    tables.push({ id: `lookup-${work}`, title, unit: 'ns', cpuUnit: 'ns', better: 'lower', rows });
  }
  return tables;
}
