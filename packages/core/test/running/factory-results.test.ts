import { Bean, Configuration, Inject, Injectable, Lazy, Optional, PostConstruct } from 'beanwire';
import { describe, expect, it } from 'vitest';
import { boot, problemCodes } from '../planning/boot.js';

describe('what a factory returns', () => {
  class Clock {}
  class Report {
    @Inject() clock!: Clock;
    @Optional() @Inject('title') title = 'untitled';
    seen: unknown;
    @PostConstruct() start() {
      this.seen = this.clock;
    }
  }
  @Configuration()
  class Reports {
    @Bean() report(): Report {
      return new Report();
    }
  }

  it('has its fields set before its hooks, if a @Bean method names its class', async () => {
    const container = await boot([Reports, Clock]);
    expect(container.get(Report).seen).toBe(container.get(Clock));
    expect(container.get(Report).title).toBe('untitled');
    expect(await problemCodes([Reports])).toEqual(['MISSING_BEAN']);
  });

  it('is in no field cycle, since it does not exist before the factory has run', async () => {
    class Left {
      @Inject('right') right: unknown;
    }
    class Right {
      @Inject() left!: Left;
    }
    @Configuration()
    class Sides {
      @Bean() left(): Left {
        return new Left();
      }
    }
    expect(await problemCodes([Sides, { provide: 'right', useClass: Right }])).toEqual([
      'CIRCULAR_DEPENDENCY',
    ]);
  });

  it('is refused if an injected field stays unset', async () => {
    await expect(
      boot([Clock, { provide: Report, useFactory: () => new Report() }]),
    ).rejects.toMatchObject({
      cause: { code: 'UNDEFINED_BEAN', message: expect.stringContaining('field clock') },
    });
    const useFactory = () => Object.assign(new Report(), { clock: 'mine' });
    expect((await boot([{ provide: Report, useFactory }])).get(Report).seen).toBe('mine');
  });

  it.each([false, null, () => {}])(
    'is refused at boot if a lazy proxy would stand for %s',
    async (value) => {
      @Injectable()
      class Page {
        constructor(@Lazy() @Inject('isAdmin') readonly isAdmin: unknown) {}
      }
      await expect(
        boot([Page, { provide: 'isAdmin', useFactory: () => value }]),
      ).rejects.toMatchObject({
        cause: { code: 'NOT_PROXYABLE' },
      });
    },
  );
});
