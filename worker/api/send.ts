import type { Context } from 'hono';
import { type NumpyValue, npzPieces } from '../formats/numpy/write-numpy.ts';
import { joined } from '../formats/numpy/write-zip.ts';
import { inParts, type JsonParts, type LazyAnswer } from '../operations/batch-answer.ts';
import { type Limits, requireAnswerFits } from '../operations/limits.ts';
import { busy, computing, Lease } from './memory.ts';

/** An answer of one piece is handed over at once. A longer one leaves as fast as the client reads it. */
const PIECE_BYTES = 64 * 1024;
/** Pieces that could be computed again leave the rest of the memory to what could not. */
const KEEPING_SHARE = 1 / 3;
const JSON_TYPE = 'application/json';
const NPZ_TYPE = 'application/x-npz';

/** Bytes, or the way to make them again. */
type Piece = Uint8Array | (() => Uint8Array);

const encoder = new TextEncoder();

function stream(c: Context, lease: Lease<Piece[]>, type: string): Response {
  lease.progress(Number.POSITIVE_INFINITY);
  const source = {
    pull(controller: ReadableStreamDefaultController<Uint8Array>) {
      if (!lease.content) return controller.error(new Error('The client stalled while others needed its memory.'));
      const piece = lease.content.shift();
      if (piece) {
        const bytes = typeof piece === 'function' ? computing(piece) : piece;
        lease.progress(bytes.length);
        controller.enqueue(bytes);
      }
      if (lease.content.length > 0) return;
      lease.end();
      controller.close();
    },
    cancel: () => lease.end(),
  };
  return c.body(new ReadableStream(source), 200, { 'Content-Type': type });
}

/** `isShared` bytes are kept in any case, so they take nothing from the memory for requests. */
function sendBytes(c: Context, bytes: Uint8Array, type: string, limits: Limits, isShared = false): Response {
  if (bytes.length <= PIECE_BYTES) return c.body(bytes as Uint8Array<ArrayBuffer>, 200, { 'Content-Type': type });
  const pieces: Piece[] = [];
  // Copies, because a view that waits in the runtime's queue would keep the whole buffer after the lease has ended.
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) pieces.push(() => bytes.slice(at, at + PIECE_BYTES));
  const lease = new Lease(pieces, limits);
  if (!isShared && !lease.grow(Math.min(bytes.length, limits.heldBytes))) throw busy();
  c.header('Content-Length', String(bytes.length));
  return stream(c, lease, type);
}

/** The arrays stay in memory, and each piece is packed when the client has read up to it. */
export function sendNpz(c: Context, arrays: Readonly<Record<string, NumpyValue>>, limits: Limits): Response {
  const { pieces, byteLength } = npzPieces(arrays);
  if (byteLength <= PIECE_BYTES) return sendBytes(c, joined(pieces), NPZ_TYPE, limits);
  const lease = new Lease<Piece[]>(
    pieces.map((piece) => () => piece().slice()),
    limits,
  );
  if (!lease.grow(Math.min(byteLength, limits.heldBytes))) throw busy();
  c.header('Content-Length', String(byteLength));
  return stream(c, lease, NPZ_TYPE);
}

/** The text from part `first` on, until a piece is full. */
function render({ count, textAt }: JsonParts, first: number): { text: string; end: number } {
  let text = '';
  let end = first;
  do text += textAt(end++);
  while (end < count && text.length < PIECE_BYTES);
  return { text, end };
}

function renderLater(parts: JsonParts, first: number): Piece {
  return () => encoder.encode(render(parts, first).text);
}

/**
 * Every result is computed before the first is sent, because any channel may turn the answer into an error. Pieces
 * for which there is no room are dropped, and computed again when the client has read up to them.
 */
export function sendParts(c: Context, parts: JsonParts, limits: Limits): Response {
  let { text, end } = render(parts, 0);
  if (end === parts.count) return sendText(c, text, limits);
  const pieces: Piece[] = [];
  const lease = new Lease(pieces, limits);
  if (!lease.grow(Math.min(parts.heldBytes + 2 * text.length, limits.heldBytes))) throw busy();
  try {
    for (let first = 0, total = 0; ; { text, end } = render(parts, first)) {
      pieces.push(lease.grow(text.length, KEEPING_SHARE) ? encoder.encode(text) : renderLater(parts, first));
      total += text.length;
      // The first result, by which the answer's size was judged, may be smaller than the others.
      if (total > limits.answerBytes)
        requireAnswerFits((total / end) * (parts.count / parts.channels), parts.channels, limits.answerBytes);
      if (end === parts.count) return stream(c, lease, JSON_TYPE);
      first = end;
    }
  } catch (error) {
    lease.end();
    throw error;
  }
}

function sendText(c: Context, text: string, limits: Limits): Response {
  if (text.length <= PIECE_BYTES) return c.body(text, 200, { 'Content-Type': JSON_TYPE });
  return sendBytes(c, encoder.encode(text), JSON_TYPE, limits);
}

export function sendJson(c: Context, answer: LazyAnswer<object>, limits: Limits): Response {
  return 'whole' in answer ? sendText(c, JSON.stringify(answer.whole), limits) : sendParts(c, inParts(answer), limits);
}

/** A handler for a document that never changes. It is built on first use: a Worker's start-up time is limited. */
export function fixedJson(build: () => object): (c: Context, limits: Limits) => Response {
  let bytes: Uint8Array | undefined;
  return (c, limits) => {
    bytes ??= encoder.encode(JSON.stringify(build()));
    return sendBytes(c, bytes, JSON_TYPE, limits, true);
  };
}
