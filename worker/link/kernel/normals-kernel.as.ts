// The normal numbers of link/random.ts, bit for bit, for four counters at a time. AssemblyScript, compiled by
// `npm run kernel`. Threefry and xoshiro run in the lanes; the ziggurat, which branches, takes each lane in turn.

/** The caller fills these: `threefryKey`, and the ziggurat's 129 edges and heights. */
export const KEY = memory.data(9 * 4, 16);
export const EDGES = memory.data(129 * 8, 16);
export const HEIGHTS = memory.data(129 * 8, 16);
/** Room for 4096 entries, in channels of at most 128. */
export const RE = memory.data(4096 * 8, 16);
export const IM = memory.data(4096 * 8, 16);
/** The positions of the channels that are left to the caller. */
export const DECLINED = memory.data(4096 * 4, 16);

const STATE = memory.data(4 * 16, 16);
/** A word of each lane in each vector. */
const WORDS = memory.data(512 * 16, 16);
const WORDS_END = WORDS + 512 * 16;
let wordsEnd: usize = 0;

function rotate(word: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(word, bits), i32x4.shr_u(word, 32 - bits));
}

function keyed(word: v128, index: usize): v128 {
  return i32x4.add(word, v128.load_splat<i32>(KEY + 4 * index));
}

function saveState(a: v128, b: v128, c: v128, d: v128): void {
  v128.store(STATE, a);
  v128.store(STATE, b, 16);
  v128.store(STATE, c, 32);
  v128.store(STATE, d, 48);
}

/** Threefry-4×32-20 of the counters `first` … `first + 3`. */
function seek(first: u64): void {
  const low = i64x2(first, first + 1);
  const high = i64x2(first + 2, first + 3);
  let a = keyed(i32x4.shuffle(low, high, 0, 2, 4, 6), 0);
  let b = keyed(i32x4.shuffle(low, high, 1, 3, 5, 7), 1);
  let c = keyed(i32x4.splat(0), 2);
  let d = keyed(i32x4.splat(0), 3);
  for (let group: usize = 1; group <= 5; group++) {
    // Constant rotations compile to far less than those from a table.
    const isOdd = group % 2 === 1;
    a = i32x4.add(a, b);
    b = v128.xor(isOdd ? rotate(b, 10) : rotate(b, 6), a);
    c = i32x4.add(c, d);
    d = v128.xor(isOdd ? rotate(d, 26) : rotate(d, 20), c);
    a = i32x4.add(a, d);
    d = v128.xor(isOdd ? rotate(d, 11) : rotate(d, 17), a);
    c = i32x4.add(c, b);
    b = v128.xor(isOdd ? rotate(b, 21) : rotate(b, 11), c);
    a = i32x4.add(a, b);
    b = v128.xor(isOdd ? rotate(b, 13) : rotate(b, 25), a);
    c = i32x4.add(c, d);
    d = v128.xor(isOdd ? rotate(d, 27) : rotate(d, 10), c);
    a = i32x4.add(a, d);
    d = v128.xor(isOdd ? rotate(d, 23) : rotate(d, 18), a);
    c = i32x4.add(c, b);
    b = v128.xor(isOdd ? rotate(b, 5) : rotate(b, 20), c);
    a = keyed(a, group);
    b = keyed(b, group + 1);
    c = keyed(c, group + 2);
    d = i32x4.add(keyed(d, group + 3), i32x4.splat(<i32>group));
  }
  saveState(a, b, c, d);
  wordsEnd = WORDS;
}

/** Runs xoshiro128++ until the words reach `end`. */
function generate(end: usize): void {
  let s0 = v128.load(STATE);
  let s1 = v128.load(STATE, 16);
  let s2 = v128.load(STATE, 32);
  let s3 = v128.load(STATE, 48);
  for (let word = wordsEnd; word < end; word += 16) {
    v128.store(word, i32x4.add(rotate(i32x4.add(s0, s3), 7), s0));
    const shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s0 = v128.xor(s0, s3);
    s1 = v128.xor(s1, s2);
    s2 = v128.xor(s2, shifted);
    s3 = rotate(s3, 11);
  }
  saveState(s0, s1, s2, s3);
  wordsEnd = end;
}

/**
 * Fills one channel from one lane's words. It gives up where the last bit of a logarithm or an exponential could
 * matter, since those differ from JavaScript's: in the tail, and right on the curve.
 */
function fill(word: usize, out: usize, entries: usize, deviation: f64): bool {
  let step = IM - RE;
  for (let end = word + 32 * entries; word < end; word += 16) {
    const bits = load<i32>(word);
    const layer = <usize>(bits & 127) * 8;
    const x = (<f64>(bits >> 7) + 0.5) * (1.0 / 16777216) * load<f64>(EDGES + layer);
    if (abs(x) >= load<f64>(EDGES + layer, 8)) {
      // The test takes one more word, and a new try another.
      word += 16;
      end += 16;
      if (layer === 0 || end + 64 > WORDS_END) return false;
      if (end > wordsEnd) generate((end & ~15) + 48);
      const low = load<f64>(HEIGHTS + layer);
      const uniform = (<f64>load<i32>(word) + 0.5) / 4294967296.0 + 0.5;
      const excess = low + uniform * (load<f64>(HEIGHTS + layer, 8) - low) - Math.exp(-0.5 * x * x);
      if (abs(excess) < 1e-14) return false;
      if (excess > 0) {
        end += 16;
        if (end > wordsEnd) generate((end & ~15) + 16);
        continue;
      }
    }
    store<f64>(out, deviation * x);
    // From a real part to its imaginary part, and from there to the next real part.
    out += step;
    step = 8 - step;
  }
  return true;
}

/** Draws the channels of the counters `first` … `first + count − 1`. Returns how many it declined. */
export function draw(first: f64, count: usize, entries: usize, deviation: f64): usize {
  let declined: usize = 0;
  for (let channel: usize = 0; channel < count; channel++) {
    if (channel % 4 === 0) {
      seek(<u64>first + channel);
      generate(WORDS + 16 * (2 * entries + 4));
    }
    if (fill(WORDS + 4 * (channel % 4), RE + channel * entries * 8, entries, deviation)) continue;
    store<u32>(DECLINED + 4 * declined++, channel);
  }
  return declined;
}
