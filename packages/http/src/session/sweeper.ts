import type { Log, WorkSource } from 'beanwire/extension';

/** Runs `sweep` again and again until shutdown, one run at a time. */
export class Sweeper implements WorkSource {
  private readonly timer: NodeJS.Timeout;
  private sweeping: Promise<void> | undefined = undefined;
  private failing = false;

  constructor(
    private readonly sweep: () => void | Promise<void>,
    interval: number,
    private readonly log: Log,
  ) {
    this.timer = setInterval(() => void (this.sweeping ??= this.run()), interval).unref();
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    await this.sweeping;
  }

  running(): string[] {
    return this.sweeping ? ['Ending expired sessions'] : [];
  }

  private run(): Promise<void> {
    return Promise.resolve()
      .then(this.sweep)
      .then(
        () => void (this.failing = false),
        (err: unknown) => {
          // Once for each outage, not once a second.
          if (!this.failing) this.log.warn({ err }, 'Expired sessions cannot be ended for now.');
          this.failing = true;
        },
      )
      .finally(() => (this.sweeping = undefined));
  }
}
