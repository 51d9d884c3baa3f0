import type { Bean, Runtime } from 'beanwire/extension';
import { HealthIndicator } from './health-indicator.js';

type Health = 'up' | 'down' | 'timeout';

/** Asks the indicators of the whole server, those of its mounts too. */
export class Readiness {
  readonly #beans: readonly Bean[];

  constructor(
    private readonly runtime: Runtime,
    private readonly timeout: number,
  ) {
    const beans = runtime.plan.containers.flatMap((part) => part.findAll(HealthIndicator));
    this.#beans = [...new Set(beans)];
  }

  get closing(): boolean {
    return this.runtime.closing;
  }

  /** Each indicator's verdict, by its bean's name. They are asked all at once. */
  async check(): Promise<Record<string, Health>> {
    const verdicts = await Promise.all(this.#beans.map((bean) => this.#judge(bean)));
    const byName = new Map<string, Health>();
    for (const [index, { name }] of this.#beans.entries()) {
      // Two mounts may use one name, and one that is up must not hide one that is not.
      if ((byName.get(name) ?? 'up') === 'up') byName.set(name, verdicts[index]!);
    }
    return Object.fromEntries(byName);
  }

  async #judge(bean: Bean): Promise<Health> {
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), this.timeout);
    const expired = new Promise<Health>((resolve) =>
      deadline.signal.addEventListener('abort', () => resolve('timeout')),
    );
    let verdict: Health = 'down';
    let err: unknown;
    try {
      verdict = await Promise.race([expired, this.#ask(bean, deadline.signal)]);
    } catch (error) {
      err = error;
    }
    clearTimeout(timer);
    if (verdict !== 'up') {
      const what = verdict === 'down' ? 'is down' : `gave no answer in ${this.timeout} ms`;
      this.runtime.log.warn({ bean: bean.name, err }, `The health indicator ${bean.name} ${what}.`);
    }
    return verdict;
  }

  /** Building the bean counts as part of its check, for that can fail or hang as well. */
  async #ask(bean: Bean, signal: AbortSignal): Promise<Health> {
    const { runtime } = this;
    await runtime.preparer([bean])?.();
    const handle = runtime.handle<HealthIndicator>(bean);
    const indicator = bean.awaits ? await handle.resolve() : handle.get();
    try {
      return (await indicator.check(signal)) === false ? 'down' : 'up';
    } finally {
      if (bean.scope === 'prototype') await runtime.containers[bean.container]!.destroy(indicator);
    }
  }
}
