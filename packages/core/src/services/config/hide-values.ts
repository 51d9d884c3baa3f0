/** How valibot, zod and arktype go on to quote their input, perhaps after changing it. */
const QUOTING_TAIL = /[,:]?\s*(?:(?:\bbut )?\breceived\b|\(was ).*$/is;
/** A value this long is in no message by chance. */
const DISTINCTIVE = 12;

/**
 * Takes values out of a schema's message. `own` is that of the setting which the message is about,
 * if it is about one: a rule that spans settings may quote any of the `others`.
 */
export function hideValues(
  message: string,
  own: string | undefined,
  others: readonly string[],
): string {
  const shortest = own === undefined ? 4 : DISTINCTIVE;
  const values = [
    ...(own === undefined ? [] : [own, ...own.split(',')]),
    ...others.filter(({ length }) => length >= shortest),
  ]
    .map((value) => value.trim())
    .flatMap((value) => (value === '' ? [] : [value, JSON.stringify(value).slice(1, -1)]))
    .toSorted((a, b) => b.length - a.length);
  const cut = message.replace(QUOTING_TAIL, '') || 'Invalid value';
  const present = values.filter((value) => cut.toLowerCase().includes(value.toLowerCase()));
  if (present.length === 0) return cut;
  return cut.replace(new RegExp(present.map(toPattern).join('|'), 'gi'), '[hidden]');
}

/** A short value counts only as a whole word: `0` is no part of "at least 1024". */
function toPattern(value: string): string {
  const literal = value.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  return value.length >= DISTINCTIVE ? literal : `(?<![a-z\\d])${literal}(?![a-z\\d])`;
}
