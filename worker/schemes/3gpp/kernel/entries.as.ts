// Forms the columns of HW, and scores entries one by one. A vector is Nr complex numbers in both lanes, and takes `bytes`.
import { oneLayer, threeOrFourLayers, twoLayers } from './closed-form.as';
import { add, COMPLEX, cross, dot, REAL } from './lanes.as';
import { orthogonalise } from './orthogonalise.as';

/** out = a + φ·b, where `root` points at the two parts of φ. */
export function addTurned(out: usize, a: usize, b: usize, root: usize, bytes: usize): void {
  const re = v128.load_splat<f64>(root);
  const im = v128.load_splat<f64>(root, 8);
  for (let row: usize = 0; row < bytes; row += COMPLEX) {
    const br = v128.load(b + row);
    const bi = v128.load(b + row, REAL);
    v128.store(out + row, add(v128.load(a + row), cross(re, br, im, bi)));
    v128.store(out + row, add(v128.load(a + row, REAL), dot(re, bi, im, br)), REAL);
  }
}

/** The vector whose number is in a list of `slots`. */
export function vectorAt(slots: usize, index: usize, vectors: usize, bytes: usize): usize {
  return vectors + bytes * <usize>load<u16>(slots + 2 * index);
}

function scoreEach(
  layers: i32,
  measure: i32,
  slots: usize,
  powers: usize,
  count: i32,
  vectors: usize,
  bytes: usize,
  out: usize,
): void {
  for (let entry = 0; entry < count; entry++, slots += 2 * layers, powers += 8, out += REAL) {
    const power = v128.load_splat<f64>(powers);
    const a = vectorAt(slots, 0, vectors, bytes);
    const b = vectorAt(slots, 1, vectors, bytes);
    const c = vectorAt(slots, 2, vectors, bytes);
    const d = vectorAt(slots, 3, vectors, bytes);
    let isDone = false;
    if (layers === 1) isDone = inline.always(oneLayer(measure, a, bytes, power, out));
    else if (layers === 2) isDone = inline.always(twoLayers(measure, a, b, bytes, power, out));
    else if (layers <= 4) isDone = inline.always(threeOrFourLayers(layers, measure, a, b, c, d, bytes, power, out));
    if (!isDone) v128.store(out, orthogonalise(layers, measure, slots, vectors, bytes, power));
  }
}

/** Writes each entry's two scores. An entry is `layers` slots among the vectors, and the power that scales them. */
export function scoreEntries(
  layers: i32,
  measure: i32,
  slots: usize,
  powers: usize,
  count: i32,
  vectors: usize,
  bytes: usize,
  out: usize,
): void {
  // With a constant number of layers, each copy keeps only its own branch.
  if (layers === 1) inline.always(scoreEach(1, measure, slots, powers, count, vectors, bytes, out));
  else if (layers === 2) inline.always(scoreEach(2, measure, slots, powers, count, vectors, bytes, out));
  else if (layers === 3) inline.always(scoreEach(3, measure, slots, powers, count, vectors, bytes, out));
  else scoreEach(layers, measure, slots, powers, count, vectors, bytes, out);
}
