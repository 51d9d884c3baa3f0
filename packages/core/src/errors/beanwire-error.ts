import type { Problem } from '../model/problem.js';

/** Every error that beanwire throws. Branch on `code`, which is stable; the message is not. */
export class BeanwireError extends Error {
  override name = 'BeanwireError';

  constructor(
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Rejects a boot whose wiring is wrong, with every problem found. No constructor has run. */
export class WiringError extends BeanwireError {
  override name = 'WiringError';

  constructor(readonly problems: readonly Problem[]) {
    super('WIRING_FAILED', numbered(problems));
    // The message lists them already: Node would print each a second time.
    Object.defineProperty(this, 'problems', { enumerable: false });
  }
}

function numbered(problems: readonly Problem[]): string {
  const heading = `${problems.length} wiring problem${problems.length === 1 ? '' : 's'}`;
  const entries = problems.map(({ code, message }, index) => {
    const number = `${index + 1}) `;
    return `${number}${code}  ${message.replaceAll('\n', `\n${' '.repeat(number.length)}`)}`;
  });
  return [heading, ...entries].join('\n\n');
}

export function toError({ code, message }: Problem, options?: ErrorOptions): BeanwireError {
  return new BeanwireError(code, message, options);
}
