// AssemblyScript, compiled by `npm run kernel`. It runs one tile of a program (see program.ts) on two channel matrices.
import { addTurned, vectorAt } from './entries.as';

export { scoreEntries } from './entries.as';
export { scoreHalfBeams } from './half-beams.as';

/** Where the caller's part of the memory starts. */
export const HEAP = __heap_base;

/** Each step (a, b, phase) appends the vector a + roots[phase]·b to the `ports` vectors that are there. */
export function combine(steps: usize, count: i32, roots: usize, vectors: usize, bytes: usize, ports: usize): void {
  for (let step = 0, out = vectors + ports * bytes; step < count; step++, steps += 6, out += bytes) {
    const root = roots + 16 * <usize>load<u16>(steps, 4);
    inline.always(addTurned(out, vectorAt(steps, 0, vectors, bytes), vectorAt(steps, 1, vectors, bytes), root, bytes));
  }
}
