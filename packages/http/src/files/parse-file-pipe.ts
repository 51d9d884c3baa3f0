import { Injectable } from 'beanwire';
import type { ArgumentMetadata } from '../pipeline/contracts.js';
import { ParsePipe, type ParseOptions } from '../pipeline/parse-pipes.js';
import type { FileInfo } from './upload-decorators.js';

/** Options of `ParseFilePipe`. */
export interface ParseFileOptions extends ParseOptions {
  /** The media types that the client may declare, such as `application/pdf` or `image/*`. */
  types?: readonly string[];
}

/** Requires an upload: one file or stream, or at least one of a list. */
@Injectable({ inject: [] })
export class ParseFilePipe extends ParsePipe<unknown> {
  constructor(options: ParseFileOptions = {}) {
    const types = options.types?.map((type) => type.toLowerCase());
    const fits = ({ mimetype }: FileInfo): boolean =>
      !types || types.includes(mimetype) || types.includes(mimetype.replace(/\/.*/, '/*'));
    const read = (value: unknown): unknown =>
      [value as FileInfo].flat().every(fits) ? value : undefined;
    super({ expected: `of type ${types?.join(' or ')}`, jsonSchema: {}, read }, options);
  }

  override transform(value: unknown, meta?: ArgumentMetadata): unknown {
    const isNone = Array.isArray(value) && value.length === 0;
    const named = { type: 'custom', data: meta?.data ?? 'file' } as const;
    return super.transform(isNone ? undefined : value, named) ?? value;
  }
}
