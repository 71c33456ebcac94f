// Caches of what can be built again. They all share one budget, so a new one takes no more of a Worker's memory.

export const CACHE_BYTES = 16 * 2 ** 20;
/** About what a value's key and objects take beside its numbers. */
const OVERHEAD_BYTES = 1024;

/** In the order of their last use. */
const entries = new Map<string, { value: unknown; bytes: number }>();
let heldBytes = 0;
let caches = 0;

/** Keeps recently used values, and drops the least recently used of all caches. */
export class BoundedCache<Value> {
  private readonly prefix = `${caches++} `;
  private readonly bytesOf: (value: Value) => number;

  constructor(bytesOf: (value: Value) => number) {
    this.bytesOf = bytesOf;
  }

  get(name: string, build: () => Value): Value {
    const key = this.prefix + name;
    let entry = entries.get(key);
    if (entry) entries.delete(key);
    else {
      const value = build();
      entry = { value, bytes: this.bytesOf(value) + OVERHEAD_BYTES };
      if (entry.bytes > CACHE_BYTES) return value;
      heldBytes += entry.bytes;
    }
    entries.set(key, entry);
    for (const [oldKey, { bytes }] of entries) {
      if (heldBytes <= CACHE_BYTES) break;
      entries.delete(oldKey);
      heldBytes -= bytes;
    }
    return entry.value as Value;
  }
}
