// AssemblyScript, compiled by `npm run kernel`. It runs one tile of a program (see program.ts) on two channel matrices.
// A vector is Nr complex numbers in both lanes, and takes `bytes`.
import { closedForm } from './closed-form.as';
import { add, COMPLEX, cross, dot, REAL } from './lanes.as';
import { orthogonalise } from './orthogonalise.as';

/** Where the caller's part of the memory starts. */
export const HEAP = __heap_base;

/** Each step (a, b, phase) appends the vector a + roots[phase]·b to the `ports` vectors that are there. */
export function combine(steps: usize, count: i32, roots: usize, vectors: usize, bytes: usize, ports: usize): void {
  let out = vectors + ports * bytes;
  for (let step = 0; step < count; step++, steps += 6) {
    let a = vectors + bytes * <usize>load<u16>(steps);
    let b = vectors + bytes * <usize>load<u16>(steps, 2);
    const root = roots + 16 * <usize>load<u16>(steps, 4);
    const re = v128.load_splat<f64>(root);
    const im = v128.load_splat<f64>(root, 8);
    const end = out + bytes;
    do {
      const br = v128.load(b);
      const bi = v128.load(b, REAL);
      v128.store(out, add(v128.load(a), cross(re, br, im, bi)));
      v128.store(out, add(v128.load(a, REAL), dot(re, bi, im, br)), REAL);
      a += COMPLEX;
      b += COMPLEX;
      out += COMPLEX;
    } while (out < end);
  }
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
    const a = vectors + bytes * <usize>load<u16>(slots);
    const b = vectors + bytes * <usize>load<u16>(slots, 2);
    const c = vectors + bytes * <usize>load<u16>(slots, 4);
    const d = vectors + bytes * <usize>load<u16>(slots, 6);
    if (layers <= 4 && inline.always(closedForm(layers, measure, a, b, c, d, bytes, power, out))) continue;
    v128.store(out, orthogonalise(layers, measure, slots, vectors, bytes, power));
  }
}

/** Writes each entry's two scores. An entry is `layers` slots among the vectors, and the power that scales them. */
export function score(
  layers: i32,
  measure: i32,
  slots: usize,
  powers: usize,
  count: i32,
  vectors: usize,
  bytes: usize,
  out: usize,
): void {
  if (layers === 1) inline.always(scoreEach(1, measure, slots, powers, count, vectors, bytes, out));
  else if (layers === 2) inline.always(scoreEach(2, measure, slots, powers, count, vectors, bytes, out));
  else if (layers === 3) inline.always(scoreEach(3, measure, slots, powers, count, vectors, bytes, out));
  else if (layers === 4) inline.always(scoreEach(4, measure, slots, powers, count, vectors, bytes, out));
  else scoreEach(layers, measure, slots, powers, count, vectors, bytes, out);
}
