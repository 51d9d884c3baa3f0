import { isUtf8 } from 'node:buffer';
import { BeanwireError } from '../../errors/beanwire-error.js';

/** Reads UTF-8 and UTF-16. Code pages cannot be told apart, so a file in one is refused. */
export function decodeEnvFile(bytes: Buffer, file: string): string {
  const encoding = utf16Of(bytes) ?? 'utf-8';
  const text = decode(bytes, encoding);
  if (text !== undefined && !text.includes('\0')) return text;

  const lines = bytes.toString('latin1').split(/\r\n?|\n/);
  const line = lines.findIndex((one) => !isUtf8(Buffer.from(one, 'latin1'))) + 1;
  const fault =
    encoding === 'utf-8' && !bytes.includes(0)
      ? `${file}, line ${line}, is not UTF-8: the file seems to be in a legacy encoding, such as Windows-1252.`
      : `${file} is neither UTF-8 nor UTF-16 text.`;
  throw new BeanwireError('INVALID_ENV_FILE', `${fault} Save it as UTF-8.`);
}

/** With no byte-order mark, the first character tells: it is ASCII in any env file. */
function utf16Of([first, second]: Buffer): string | undefined {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return undefined;
}

function decode(bytes: Buffer, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
