import { HTTPException } from 'hono/http-exception';
import { InputError } from '../messages/input-error.ts';
import type { Limits } from '../operations/limits.ts';
import { busy, Lease } from './memory.ts';

/** No more than a connection's own buffers, so not worth a lease. */
const SMALL_BODY_BYTES = 16 * 1024;
const CHUNK_BYTES = 128 * 1024;

function requireBodyFits(length: number, { bodyBytes }: Limits): void {
  if (length <= bodyBytes) return;
  const message = `The body is larger than ${bodyBytes} bytes. Split the batch, or send it as .npy.`;
  throw new InputError('body', message, 'too-large');
}

function brokenOff(): never {
  throw new InputError('body', 'The body broke off before its end. Send it again.');
}

function bufferOf({ content }: Lease<Uint8Array>): Uint8Array {
  if (content) return content;
  throw new HTTPException(408, { message: 'The body stalled while others needed its memory. Send it again.' });
}

/** The buffer grows with what has arrived, never with what was only declared. */
function append(lease: Lease<Uint8Array>, length: number, chunk: Uint8Array, expected: number): void {
  const buffer = bufferOf(lease);
  const needed = length + chunk.length;
  if (needed > buffer.length) {
    const size = Math.max(needed, Math.min(Math.ceil(1.5 * needed), expected));
    if (!lease.grow(size - buffer.length)) throw busy();
    lease.content = new Uint8Array(size);
    lease.content.set(buffer);
  }
  bufferOf(lease).set(chunk, length);
  lease.progress(chunk.length);
}

interface ChunkReader {
  /** The chunk may be overwritten by the next. `length` is what has arrived so far. */
  read(length: number): Promise<Uint8Array | undefined>;
  release(): void;
}

/** workerd's own chunks have 4 KiB, and waiting for each takes longer than most computations. So we bring the buffer. */
function chunkReader(stream: ReadableStream<Uint8Array>): ChunkReader {
  try {
    const reader = stream.getReader({ mode: 'byob' });
    let buffer: ArrayBufferLike = new ArrayBuffer(SMALL_BODY_BYTES);
    return {
      async read(length) {
        if (length >= 4 * CHUNK_BYTES && buffer.byteLength < CHUNK_BYTES) buffer = new ArrayBuffer(CHUNK_BYTES);
        const { value, done } = await reader.read(new Uint8Array(buffer as ArrayBuffer));
        if (done) return undefined;
        buffer = value.buffer;
        return value;
      },
      release: () => reader.releaseLock(),
    };
  } catch {
    // It is not a stream of bytes, as in Node.
    const reader = stream.getReader();
    return { read: async () => (await reader.read()).value, release: () => reader.releaseLock() };
  }
}

async function readStream(stream: ReadableStream<Uint8Array>, declared: number, limits: Limits): Promise<Uint8Array> {
  const lease = new Lease<Uint8Array>(new Uint8Array(), limits);
  const reader = chunkReader(stream);
  try {
    for (let length = 0; ; ) {
      const chunk = await reader.read(length).catch(brokenOff);
      if (!chunk) return bufferOf(lease).subarray(0, length);
      requireBodyFits(length + chunk.length, limits);
      append(lease, length, chunk, length < declared ? declared : limits.bodyBytes);
      length += chunk.length;
    }
  } finally {
    // From here to the answer nothing waits, so no other request can start.
    lease.end();
    reader.release();
  }
}

/** The body's bytes, cut off as soon as they pass the limit or the memory that is free. */
export async function readBody(request: Request, limits: Limits): Promise<Uint8Array> {
  const declared = Number(request.headers.get('Content-Length') ?? Number.NaN);
  if (declared > 0) requireBodyFits(declared, limits);
  // HTTP ends a body at its Content-Length, unless Transfer-Encoding overrides that.
  if (declared <= SMALL_BODY_BYTES && !request.headers.has('Transfer-Encoding')) {
    const bytes = new Uint8Array(await request.arrayBuffer().catch(brokenOff));
    requireBodyFits(bytes.length, limits);
    return bytes;
  }
  return request.body ? readStream(request.body, declared, limits) : new Uint8Array();
}
