// AssemblyScript, compiled by `npm run kernel`.
export { LEVEL_POINTS, quantise, STEP_POINTS } from './givens.as';
export { strongest } from './strongest.as';

/** Where the caller's part of the memory starts. */
export const HEAP = __heap_base;
