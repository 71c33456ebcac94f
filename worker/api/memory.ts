import { HTTPException } from 'hono/http-exception';
import type { Limits } from '../operations/limits.ts';

/** A client that moves less than this counts as stalled, so that a trickle cannot hold memory for ever. */
const LEAST_BYTES_PER_MILLISECOND = 16;

export function busy(): HTTPException {
  return new HTTPException(503, { message: "Other requests hold this server's memory. Try again in a moment." });
}

/** The default limit on the CPU time of a Worker's request. */
const LONGEST_COMPUTATION_MS = 30_000;

let computedMs = 0;
let computingSince: number | undefined;
/** A deployed Worker's clock stands still during a computation, so there its length is unknown. */
let canTimeComputing = false;

/** In milliseconds. It counts only the time in which the server could read and write. */
function waitingClock(): number {
  return (computingSince ?? Date.now()) - computedMs;
}

/** Runs a computation, which keeps every client waiting and so must count as no client's stall. */
export function computing<T>(compute: () => T): T {
  if (computingSince !== undefined) return compute();
  const start = Date.now();
  computingSince = start;
  try {
    return compute();
  } finally {
    computingSince = undefined;
    computedMs += Date.now() - start;
    canTimeComputing ||= Date.now() > start;
    for (const lease of leases) lease.hasWaited = true;
  }
}

/** Every lease in this isolate. */
const leases = new Set<Lease<unknown>>();

/** The bytes that requests in flight hold. */
export function heldBytes(): number {
  let total = 0;
  for (const { bytes } of leases) total += bytes;
  return total;
}

/**
 * Memory that a request keeps while it waits for its client. A Worker may drop a request without running any more of
 * its code, timers included, so a lease cannot rely on being ended: whoever lacks room ends those that have stalled.
 * That frees the memory too, because the lease has the only reference to it.
 */
export class Lease<Content> {
  /** Undefined once the lease has ended. */
  content: Content | undefined;
  bytes = 0;
  /** Whether the server has computed since the client last moved. */
  hasWaited = false;
  private readonly limits: Limits;
  private stalledAt = 0;

  constructor(content: Content, limits: Limits) {
    this.content = content;
    this.limits = limits;
    this.progress(Number.POSITIVE_INFINITY);
  }

  /** Takes more, if all leases together then stay within this share of the limit. */
  grow(bytes: number, share = 1): boolean {
    const fits = (): boolean => heldBytes() + bytes <= share * this.limits.heldBytes;
    for (const lease of leases) {
      if (lease !== this && lease.isStalled() && !fits()) lease.end();
    }
    if (!fits()) return false;
    this.bytes += bytes;
    leases.add(this);
    return true;
  }

  /** The client has sent or read this much. */
  progress(bytes: number): void {
    const now = waitingClock();
    this.hasWaited = false;
    // One that has stalled must make up a second's worth of bytes.
    const earned = Math.max(this.stalledAt, now - 1000) + bytes / LEAST_BYTES_PER_MILLISECOND;
    this.stalledAt = Math.min(earned, now + 1000 * this.limits.stallSeconds);
  }

  end(): void {
    this.content = undefined;
    leases.delete(this);
  }

  private isStalled(): boolean {
    const benefit = this.hasWaited && !canTimeComputing ? LONGEST_COMPUTATION_MS : 0;
    return this.stalledAt + benefit <= waitingClock();
  }
}
