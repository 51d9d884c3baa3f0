import type { FastifyRequest } from 'fastify';
import { File } from 'node:buffer';
import type { Readable } from 'node:stream';
import type { ParameterFacts } from '../declare/facts.js';
import {
  parameterDecorator,
  type ParameterDecoratorFactory,
} from '../declare/parameter-decorators.js';
import { isSchema } from '../pipeline/validate.js';

/** What the client says of a file. None of it is proof. */
export interface FileInfo {
  /** The form field that it came in. */
  readonly fieldname: string;
  /** Its name on the client, without folders. It may be empty. */
  readonly originalname: string;
  readonly mimetype: string;
}

/** A file that has arrived whole. */
export interface UploadedFile extends FileInfo {
  readonly size: number;
  readonly buffer: Buffer;
}

/** A file's bytes. It ends only if the whole upload was sound, and fails otherwise. */
export interface UploadedStream extends FileInfo, Readable {}

export type Upload = UploadedFile | UploadedStream;

/** Each request's files, by the parameter that takes them. */
export const uploads: WeakMap<FastifyRequest, Map<ParameterFacts, Upload[]>> = new WeakMap();

/** The file of a form field, or of any field, in memory. `undefined` if none was sent. */
export const UploadedFile: ParameterDecoratorFactory = uploadDecorator('UploadedFile', 'file');

/** The files of a form field, or all that no other parameter takes, in memory. */
export const UploadedFiles: ParameterDecoratorFactory = uploadDecorator('UploadedFiles', 'files');

/** As `@UploadedFile`, but as a stream that is never held in memory. Read it before you answer. */
export const UploadedStream: ParameterDecoratorFactory = uploadDecorator(
  'UploadedStream',
  'stream',
);

function uploadDecorator(
  source: string,
  upload: ParameterFacts['upload'],
): ParameterDecoratorFactory {
  return (...args) => {
    const [first, ...rest] = args;
    const name = typeof first === 'string' ? first : undefined;
    const steps = name !== undefined || (first === undefined && rest.length > 0) ? rest : args;
    const forSchema = upload !== 'stream' && steps.some(isSchema);
    const facts: ParameterFacts = {
      source,
      name,
      upload,
      steps,
      makeReader: () => (context) => {
        const taken = uploads.get(context.request)?.get(facts) ?? [];
        const files = forSchema ? (taken as UploadedFile[]).map(asWebFile) : taken;
        return upload === 'files' ? files : files[0];
      },
    };
    return parameterDecorator(facts);
  };
}

/** Schemas such as `z.file()` want a `File`. It costs a copy, so only they get one. */
function asWebFile({ size: _size, ...file }: UploadedFile): File & UploadedFile {
  return Object.assign(new File([file.buffer], file.originalname, { type: file.mimetype }), file);
}
