import { Contender, type Entry } from '../measure/contender.js';
import { raceCold, type Sample } from '../measure/rounds.js';
import type { Table } from '../results.js';
import type { Settings } from '../settings.js';

export async function boot(settings: Settings): Promise<Table[]> {
  const beans = 10_000 * settings.scale;
  const entry = (name: string, program: string, count = beans, chain = 10): Entry => ({
    name,
    program: `boot/${program}`,
    args: [String(count), String(chain)],
  });
  const race = async (id: string, title: string, entries: Entry[]): Promise<Table> => {
    const rows = await raceCold(entries, settings, settings.coldRounds, async (one) => {
      await using contender = new Contender(one, settings);
      return await contender.hear<Sample>();
    });
    return { id, title, unit: 'ms', cpuUnit: 'ms', better: 'lower', rows };
  };
  return [
    await race('boot', 'Declaring and booting 10,000 beans', [
      entry('beanwire', 'beanwire'),
      entry('tsyringe', 'tsyringe'),
      entry('NestJS', 'nest'),
      entry('no container', 'no-container'),
    ]),
    await race('boot-growth', 'How the boot grows', [
      entry('beanwire', 'beanwire'),
      entry('beanwire, one chain of 1,000 modules', 'beanwire', beans, beans / 10),
      entry('beanwire, 100,000 beans', 'beanwire', beans * 10),
    ]),
  ];
}
