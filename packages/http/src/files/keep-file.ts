// The two places where a file can wait for the rest of its form.
import { randomUUID } from 'node:crypto';
import { open, unlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';

/** One growing buffer, because a list of tiny chunks would weigh many times their bytes. */
export async function keepInMemory(content: AsyncIterable<Buffer>): Promise<Buffer> {
  let buffer = Buffer.alloc(0);
  let size = 0;
  for await (const chunk of content) {
    const needed = size + chunk.length;
    if (needed > buffer.length) buffer = Buffer.concat([buffer], Math.max(needed, size * 2));
    size += chunk.copy(buffer, size);
  }
  return size === buffer.length ? buffer : Buffer.from(buffer.subarray(0, size));
}

/** The file loses its name before its first byte, so not even a crash leaves an upload behind. */
export async function keepOnDisk(content: AsyncIterable<Buffer>): Promise<Readable> {
  const path = join(tmpdir(), `beanwire-upload-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  try {
    await unlink(path);
    await writeFile(file, content);
    return file.createReadStream({ start: 0 });
  } catch (error) {
    await file.close();
    throw error;
  }
}
