import { Socket, type Server } from 'node:net';

type Chunks = { chunk: unknown; encoding: BufferEncoding }[];

/**
 * Node 20 follows each response with an empty string, to learn when it has been sent. Two chunks make
 * a `writev`, which allocates a buffer that a single `write` does without. The bytes are the same.
 */
export function preferSingleWrites(server: Server): void {
  server.on('connection', adopt).on('secureConnection', adopt);
}

/** A server may be handed any duplex stream as a connection. Those keep their own ways. */
function adopt(socket: Socket): void {
  if (socket._writev === Socket.prototype._writev) socket._writev = writeChunks;
}

function writeChunks(this: Socket, chunks: Chunks, done: (error?: Error | null) => void): void {
  if (chunks.length === 2 && chunks[1]!.chunk === '')
    this._write(chunks[0]!.chunk, chunks[0]!.encoding, done);
  else Socket.prototype._writev!.call(this, chunks, done);
}
