// Complex arrays, random numbers and the measures of a link.

export { precoderGain } from '../link/combiner.ts';
export { fromDb, toDb } from '../link/decibels.ts';
export { eigenmodesOfEach, sgcsOf } from '../link/eigenmodes.ts';
export { CONSTELLATIONS, MODULATIONS, type Modulation } from '../link/modulation.ts';
export { tabulatedInformation } from '../link/mutual-information.ts';
export { Random } from '../link/random.ts';
export { StreamMeter } from '../link/stream-meter.ts';
export { orthonormalised, scaleColumn, withNorm } from '../math/columns.ts';
export {
  type ComplexArray,
  describeShape,
  elementCount,
  permuteAxes,
  subscriptsOf,
  zeroArray,
} from '../math/complex-array.ts';
export {
  adjoint,
  asArray,
  asStack,
  columns,
  conjugate,
  copyOf,
  energy,
  gram,
  type Matrix,
  multiply,
  page,
  pageRange,
  type Stack,
  scaled,
  stackOf,
  zeroStack,
  zeros,
} from '../math/matrix.ts';
export { once } from '../math/once.ts';
export { atSafeScale } from '../math/scale.ts';
export { bestIndex } from '../math/ties.ts';
