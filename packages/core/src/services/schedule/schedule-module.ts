import { DURATION } from '../../check-options.js';
import type { Decorator } from '../../declare/make-decorator.js';
import { MethodMark, type MarkedMethod } from '../../declare/method-mark.js';
import { Module } from '../../declare/module-decorator.js';
import type { Definition } from '../../model/definition.js';
import { RUNTIME, type Runtime } from '../../model/runtime.js';
import { token } from '../../model/token.js';
import { EXTENSION, type Extension } from '../../plan/extension-points.js';
import { Job } from './job.js';
import { cron, every, type Timetable } from './timetable.js';

/** Options of `@Cron`. */
export interface CronOptions {
  /** An IANA name, such as `Europe/Paris`. By default, the process's zone. */
  timeZone?: string;
}

const CRON = new MethodMark<Timetable>('Cron', () => ScheduleModule);
const INTERVAL = new MethodMark<Timetable>('Interval', () => ScheduleModule);
const JOBS = token<Job[]>('ScheduledJobs');

/** Runs the method whenever the expression comes due, each time in a new request scope. */
export function Cron(expression: string, options: CronOptions = {}): Decorator {
  const needs =
    (typeof expression !== 'string' && 'a cron expression') ||
    (Object.keys(options).some((key) => key !== 'timeZone') && 'only the option timeZone');
  return CRON.decorator(cron(expression, options.timeZone), needs);
}

/** Runs the method every `ms` milliseconds after the boot, each time in a new request scope. */
export function Interval(ms: number): Decorator {
  const [, fitsTimer] = DURATION;
  const valid = fitsTimer(ms) && ms >= 1;
  return INTERVAL.decorator(
    every(ms),
    !valid && 'a number of ms from 1 to 2147483647; for longer, use @Cron',
  );
}

/** A method with both decorators is one job, so that its runs still never overlap. */
function findJobs(definitions: readonly Definition[]): MarkedMethod<Timetable>[] {
  return definitions.flatMap((definition) => {
    const jobs = new Map<string | symbol, MarkedMethod<Timetable>>();
    for (const method of [...CRON.find([definition]), ...INTERVAL.find([definition])]) {
      const earlier = jobs.get(method.key)?.values ?? [];
      jobs.set(method.key, { ...method, values: [...earlier, ...method.values] });
    }
    return [...jobs.values()];
  });
}

function startJobs(runtime: Runtime, container: number): Job[] {
  const { plan } = runtime;
  // An application bean that several mounts share runs its jobs once.
  const own = plan.containers[container]!.definitions.filter(
    (definition) => plan.beanOf(definition)?.container === container,
  );
  const jobs = findJobs(own).map((method) => new Job(runtime, method));
  for (const job of jobs) runtime.addWorkSource(job);
  runtime.onStarted('ScheduleModule', () => jobs.forEach((job) => job.start()));
  return jobs;
}

const RUNNABLE_SCOPES = new Set(['singleton', 'application', 'prototype', 'request']);

const schedule: Extension = {
  rewrite(draft) {
    const { container, modules } = draft;
    draft.add(
      modules.find(({ type }) => type === ScheduleModule)!,
      {
        provide: JOBS,
        inject: [RUNTIME],
        useFactory: (runtime: Runtime) => startJobs(runtime, container),
      },
    );
  },
  check(plan, report) {
    const definitions = plan.containers
      .filter(({ modules }) => modules.some(({ type }) => type === ScheduleModule))
      .flatMap((container) => container.definitions);
    for (const { definition, title, values } of findJobs(definitions)) {
      const { scope } = definition;
      const faults = values.map((timetable) => timetable.fault());
      if (!RUNNABLE_SCOPES.has(scope)) {
        faults.push(
          `is on a bean of ${scope} scope, which a scheduled run does not have.\nFix: move the method to a singleton or a request bean.`,
        );
      }
      for (const fault of faults) {
        if (fault) report.problem({ code: 'INVALID_SCHEDULE', message: `${title} ${fault}` });
      }
    }
  },
};

/** Turns on `@Cron` and `@Interval` in every module. Import it once. */
@Module({ providers: [{ provide: EXTENSION, useValue: schedule }] })
export class ScheduleModule {}
