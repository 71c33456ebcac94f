// Scores Type I's three and four layers on 16 ports or more, eight entries at a time. They share a half beam, and
// Y = (y₀ … y₃) is the channel of each quarter of the ports times that beam. The columns of HW are then Y·u for
// u = (1, ±θ, ±φ, ±φθ), which are orthogonal. So one inverse B = (I + 4s·YᴴY)⁻¹ gives every layer's error at rank 4, as
// uᴴBu/4. At rank 3, leaving out the last column u₃ lowers that by |uᴴBu₃/4|² over the error of u₃.
import { addTurned, scoreEntries, vectorAt } from './entries.as';
// biome-ignore format: one line a column
import {
  factorise, g00, 
  g11, 
  g22, 
  g33, leak0,leak1, leak2, q0, q1, q2, q3, t02i, t02r, t03i, t03r, t13i, t13r, u01i,u01r, u12i,u12r, u23i,u23r, x1, x2, x3, 
} from './factors.as';
import { add, compound, cross, dot, inverse, log2OnePlus, mul, onePlus, REAL, squared, sub } from './lanes.as';
import { CAPACITY, isTrusted, MSE, meanOf, scoreOfSinrs } from './measures.as';

const R = Math.SQRT1_2;
/** e^{jπk/4}, as re and im in turn. */
const EIGHTHS = memory.data<f64>([1, 0, R, R, 0, 1, -R, R, -1, 0, -R, -R, 0, -1, R, -R]);

/** Room for an entry's four columns and one more, at 64 receive antennas. */
const COLUMNS = memory.data(5 * 64 * 32, 16);
const IN_ORDER = memory.data<u16>([0, 1, 2, 3]);

/** For a beam whose B cannot be trusted. Entry 2p + n has θ = e^{jπp/4} and φ = jⁿ. */
function scoreSingly(
  layers: i32,
  measure: i32,
  slots: usize,
  powers: usize,
  vectors: usize,
  bytes: usize,
  out: usize,
): void {
  const spare = COLUMNS + 4 * bytes;
  for (let entry = 0; entry < 8; entry++) {
    for (let layer = 0; layer < layers; layer++) {
      const column = COLUMNS + layer * bytes;
      const theta = EIGHTHS + 16 * ((entry >> 1) + 4 * (layer & 1));
      const phi = EIGHTHS + 16 * (2 * (entry & 1) + 4 * (layer >> 1));
      addTurned(column, vectorAt(slots, 0, vectors, bytes), vectorAt(slots, 1, vectors, bytes), theta, bytes);
      addTurned(spare, vectorAt(slots, 2, vectors, bytes), vectorAt(slots, 3, vectors, bytes), theta, bytes);
      addTurned(column, column, spare, phi, bytes);
    }
    scoreEntries(layers, measure, IN_ORDER, powers, 1, COLUMNS, bytes, out + entry * REAL);
  }
}

/** Scores a beam's eight entries from the factors of its B, and returns whether they can be trusted. */
function scoreFromInverse(layers: i32, measure: i32, out: usize): bool {
  const zero = f64x2.splat(0);
  const half = f64x2.splat(0.5);
  const e0 = add(q0, leak0);
  const e1 = add(q1, leak1);
  const e2 = add(q2, leak2);
  const meanError = meanOf(4, e0, e1, e2, q3);
  // Errors grow as the condition number, which is at most 4·(1 + trace)·meanError.
  const trace = add(add(g00, g11), add(g22, g33));
  if (!isTrusted(mul(onePlus(trace), meanError), 250, trace)) return false;
  // 1 − meanError, with the digits of a low SINR.
  const meanRest = meanOf(4, sub(mul(g00, q0), leak0), sub(mul(x1, q1), leak1), sub(mul(x2, q2), leak2), mul(x3, q3));
  const determinantExcess = compound(compound(g00, x1), compound(x2, x3));
  // What B's diagonal gives to uᴴBu₃/4, for each of the other three u.
  const lean0 = meanOf(4, e0, f64x2.neg(e1), f64x2.neg(e2), q3);
  const lean1 = meanOf(4, e0, e1, f64x2.neg(e2), f64x2.neg(q3));
  const lean2 = meanOf(4, e0, f64x2.neg(e1), e2, f64x2.neg(q3));

  // Half of each entry above B's diagonal: Bᵢⱼ = Σₖ tᵢₖ·qₖ·conj(tⱼₖ), where t₀₁ = −u₀₁, t₁₂ = −u₁₂ and t₂₃ = −u₂₃.
  const w1 = mul(q1, half);
  const w2 = mul(q2, half);
  const w3 = mul(q3, half);
  const b03r = mul(t03r, w3);
  const b03i = mul(t03i, w3);
  const b13r = mul(t13r, w3);
  const b13i = mul(t13i, w3);
  const b23r = f64x2.neg(mul(u23r, w3));
  const b23i = f64x2.neg(mul(u23i, w3));
  const b02r = sub(mul(t02r, w2), dot(u23r, b03r, u23i, b03i));
  const b02i = sub(mul(t02i, w2), cross(u23r, b03i, u23i, b03r));
  const b12r = f64x2.neg(add(mul(u12r, w2), dot(u23r, b13r, u23i, b13i)));
  const b12i = f64x2.neg(add(mul(u12i, w2), cross(u23r, b13i, u23i, b13r)));
  const b01r = sub(dot(t13r, b03r, t13i, b03i), dot(u01r, w1, dot(u12r, t02r, u12i, t02i), w2));
  const b01i = sub(cross(t13r, b03i, t13i, b03r), dot(u01i, w1, cross(u12r, t02i, u12i, t02r), w2));

  for (let entry = 0; entry < 8; entry++, out += REAL) {
    // The sums and differences of θ·(b₀₁, b₂₃), of φ·(b₀₂, b₁₃), and of φθ·b₀₃ and φ·conj(θ)·b₁₂.
    const p = entry >> 1;
    const n = 2 * (entry & 1);
    const thetaR = v128.load_splat<f64>(EIGHTHS + 16 * p);
    const thetaI = v128.load_splat<f64>(EIGHTHS + 16 * p, 8);
    const aheadR = v128.load_splat<f64>(EIGHTHS + 16 * (n + p));
    const aheadI = v128.load_splat<f64>(EIGHTHS + 16 * (n + p), 8);
    const behindR = v128.load_splat<f64>(EIGHTHS + 16 * ((n - p) & 7));
    const behindI = v128.load_splat<f64>(EIGHTHS + 16 * ((n - p) & 7), 8);
    const outerR = cross(b03r, aheadR, b03i, aheadI);
    const innerR = cross(b12r, behindR, b12i, behindI);
    const byTheta = cross(add(b01r, b23r), thetaR, add(b01i, b23i), thetaI);
    const byPhi = n ? f64x2.neg(add(b02i, b13i)) : add(b02r, b13r);
    const byBoth = add(outerR, innerR);

    // Each layer's error is meanError + shift, and 1 − error is meanRest − shift.
    let shift0 = add(add(byTheta, byPhi), byBoth);
    let shift1 = sub(sub(byPhi, byTheta), byBoth);
    let shift2 = sub(sub(byTheta, byPhi), byBoth);
    const shift3 = sub(byBoth, add(byTheta, byPhi));
    const error3 = add(meanError, shift3);
    const rest3 = sub(meanRest, shift3);
    if (measure === CAPACITY) {
      // Without its last column, the determinant is error₃ times as large.
      v128.store(
        out,
        log2OnePlus(layers === 4 ? determinantExcess : f64x2.pmax(sub(mul(determinantExcess, error3), rest3), zero)),
      );
      continue;
    }
    const perError3 = inverse(error3);
    if (layers === 3) {
      const outerI = dot(b03r, aheadI, b03i, aheadR);
      const innerI = dot(b12r, behindI, b12i, behindR);
      const thetaSumI = dot(add(b01r, b23r), thetaI, add(b01i, b23i), thetaR);
      const thetaGapR = cross(sub(b01r, b23r), thetaR, sub(b01i, b23i), thetaI);
      const thetaGapI = dot(sub(b01r, b23r), thetaI, sub(b01i, b23i), thetaR);
      const phiSumI = n ? add(b02r, b13r) : add(b02i, b13i);
      const phiGapR = n ? sub(b13i, b02i) : sub(b02r, b13r);
      const phiGapI = n ? sub(b02r, b13r) : sub(b02i, b13i);
      shift0 = sub(shift0, mul(squared(add(lean0, sub(outerR, innerR)), add(thetaGapI, phiGapI)), perError3));
      shift1 = sub(shift1, mul(squared(sub(lean1, thetaGapR), sub(add(outerI, innerI), phiSumI)), perError3));
      shift2 = sub(shift2, mul(squared(sub(lean2, phiGapR), sub(sub(outerI, innerI), thetaSumI)), perError3));
    }
    const error0 = add(meanError, shift0);
    const error1 = add(meanError, shift1);
    const error2 = add(meanError, shift2);
    if (measure === MSE)
      v128.store(out, f64x2.neg(meanOf(layers, error0, error1, error2, layers === 4 ? error3 : zero)));
    else {
      const sinr0 = f64x2.div(sub(meanRest, shift0), error0);
      const sinr1 = f64x2.div(sub(meanRest, shift1), error1);
      const sinr2 = f64x2.div(sub(meanRest, shift2), error2);
      v128.store(
        out,
        inline.always(scoreOfSinrs(measure, layers, sinr0, sinr1, sinr2, layers === 4 ? mul(rest3, perError3) : zero)),
      );
    }
  }
  return true;
}

/** As `scoreEntries`, but with the four slots of Y for each eight entries. */
export function scoreHalfBeams(
  layers: i32,
  measure: i32,
  slots: usize,
  powers: usize,
  count: i32,
  vectors: usize,
  bytes: usize,
  out: usize,
): void {
  const power = f64x2.splat(4 * load<f64>(powers));
  for (let entry = 0; entry < count; entry += 8, slots += 8, out += 8 * REAL) {
    const y0 = vectorAt(slots, 0, vectors, bytes);
    const y1 = vectorAt(slots, 1, vectors, bytes);
    const y2 = vectorAt(slots, 2, vectors, bytes);
    const y3 = vectorAt(slots, 3, vectors, bytes);
    inline.always(factorise(true, y0, y1, y2, y3, bytes, power));
    const isDone =
      layers === 3
        ? inline.always(scoreFromInverse(3, measure, out))
        : inline.always(scoreFromInverse(4, measure, out));
    if (!isDone) scoreSingly(layers, measure, slots, powers, vectors, bytes, out);
  }
}
