import { isUtf8 } from 'node:buffer';

/** A file's text, and the way back to bytes in the encoding that it came in. */
export interface SourceFile {
  /** With its byte-order mark, if it has one. */
  readonly text: string;
  encode(text: string): Buffer;
}

/** Reads the encodings that the compiler reads, so that an edit changes no other byte. */
export function decodeSource(bytes: Buffer): SourceFile {
  const mark = bytes.length % 2 === 0 ? bytes.toString('hex', 0, 2) : '';
  if (mark === 'feff')
    return {
      text: Buffer.from(bytes).swap16().toString('utf16le'),
      encode: (text) => Buffer.from(text, 'utf16le').swap16(),
    };
  // Latin-1 gives each byte back as it was, whichever code page the file is really in.
  const encoding = mark === 'fffe' ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  return { text: bytes.toString(encoding), encode: (text) => Buffer.from(text, encoding) };
}
