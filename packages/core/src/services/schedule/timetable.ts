import { loadCroner } from './load-croner.cjs';

/** When a job runs. */
export interface Timetable {
  /** What is wrong with it, as the end of a sentence about the method. */
  fault(): string | undefined;
  /** Calls `tick` each time that the job is due, until the result is called. */
  start(tick: () => void): () => void;
}

export function every(ms: number): Timetable {
  return {
    fault: () => undefined,
    start(tick) {
      const timer = setInterval(tick, ms);
      return () => clearInterval(timer);
    },
  };
}

export function cron(expression: string, timezone: string | undefined): Timetable {
  return {
    fault() {
      if (timezone !== undefined && !isTimeZone(timezone)) {
        return `has the time zone "${timezone}", which is unknown.\nFix: use an IANA name, such as 'Europe/Paris' or 'UTC'.`;
      }
      const fault = faultOfExpression(expression, timezone);
      return (
        fault &&
        `has the cron expression "${expression}", which ${fault}.\nFix: write minute, hour, day, month and weekday, as in '30 2 * * *'. Seconds may come first.`
      );
    },
    start(tick) {
      const { Cron } = loadCroner();
      const job = new Cron(expression, { timezone }, tick);
      return () => job.stop();
    },
  };
}

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

function faultOfExpression(expression: string, timezone: string | undefined): string | undefined {
  // croner would take this for one date and time.
  if (expression.includes(':')) return 'is not valid';
  const { Cron } = loadCroner();
  try {
    return new Cron(expression, { timezone }).nextRun() ? undefined : 'never comes due';
  } catch (error) {
    const reason = (error as Error).message.replace(/^Cron\w*: /, '').replace(/\.$/, '');
    return `is not valid: ${reason}`;
  }
}
