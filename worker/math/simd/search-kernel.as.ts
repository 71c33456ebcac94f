// AssemblyScript, compiled by `npm run kernel`. Each SIMD lane is one channel, and four channels go together.
import { exactScores, FEATURES, LANES, writeFeatures } from './features.as';
import { rank } from './rank.as';
import { screen } from './screen.as';

/** Where the caller's part of the memory starts. */
export const HEAP = __heap_base;

/**
 * For each of `count` channels, writes the most gain to `gains` and its codeword to `out`, or −1 for a near tie.
 * `count` and `words` are multiples of 4. `roundedTable` is 0 if the codebook cannot be screened.
 */
export function search(
  re: usize,
  im: usize,
  count: i32,
  nr: i32,
  nt: i32,
  table: usize,
  roundedTable: usize,
  words: i32,
  largestEnergy: f64,
  out: usize,
  gains: usize,
): void {
  const rowBytes = <usize>nt * 8;
  const channelBytes = <usize>nr * rowBytes;
  const featureCount = <usize>(nt * nt);
  const energy = f64x2.splat(largestEnergy);
  // A fine codebook has few clear winners, so screening stops once it fails more often than it succeeds.
  let credit = roundedTable ? 4 : 0;
  for (let channel = 0; channel < count; channel += 4, re += 4 * channelBytes, im += 4 * channelBytes) {
    const traceA = writeFeatures(FEATURES, re, im, rowBytes, channelBytes);
    const traceB = writeFeatures(
      FEATURES + LANES,
      re + 2 * channelBytes,
      im + 2 * channelBytes,
      rowBytes,
      channelBytes,
    );
    if (credit > 0 && screen(out, nt, roundedTable, words, traceA, traceB)) credit++;
    else {
      credit--;
      rank(out, featureCount, table, words, f64x2.mul(traceA, energy), f64x2.mul(traceB, energy));
    }
    v128.store(gains, exactScores(out, FEATURES, featureCount, table));
    v128.store(gains, exactScores(out + 8, FEATURES + LANES, featureCount, table), 16);
    out += 16;
    gains += 32;
  }
}
