import { scaleColumn } from '../../math/columns.ts';
import { type ComplexArray, permuteAxes } from '../../math/complex-array.ts';
import { adjoint, asArray, type Matrix, page, stackOf } from '../../math/matrix.ts';
import { rightSingularSystem, singularCost } from '../../math/singular.ts';
import { spend } from '../../scheme-kit/judging/work-meter.ts';
import { conjugated, isComplexArray, WEAKEST_EIGENVECTOR } from '../../scheme-kit/replay-mistakes.ts';
import type { Fit, Mistake, Trial } from '../../scheme-kit/scheme.ts';

/** The channel as the mistaken code sees it. Its last two axes are rx and tx. */
type View = (channel: ComplexArray) => ComplexArray;

function seenAs(view: View): (trial: Trial) => Fit {
  return ({ request: { channel }, regrade }) =>
    isComplexArray(channel) && channel.shape.length >= 2 ? regrade({ request: { channel: view(channel) } }) : undefined;
}

function lastTwoSwapped(list: readonly number[]): number[] {
  return [...list.slice(0, -2), ...list.slice(-2).reverse()];
}

const transposed: View = (H) => permuteAxes(H, lastTwoSwapped([...H.shape.keys()]));
const withSizesSwapped: View = (H) => ({ ...H, shape: lastTwoSwapped(H.shape) });

function pageByPage(change: (H: Matrix) => Matrix): View {
  return ({ shape, re, im }) => {
    const [cols, rows, pages = 1] = shape.toReversed();
    const stack = stackOf(Array.from({ length: pages }, (_, k) => change(page({ pages, rows, cols, re, im }, k))));
    return asArray(shape.length > 2 ? stack : page(stack, 0));
  };
}

/** A channel with the same right singular vectors, whose squared singular values are `reorder` of the falling ones. */
function withEigenvalues(reorder: (values: number[], H: Matrix) => number[]): View {
  return pageByPage((H) => {
    spend(singularCost(H.rows, H.cols));
    const { values, vectors } = rightSingularSystem(H);
    const wanted = reorder([...values], H);
    for (let k = 0; k < H.cols; k++) scaleColumn(vectors, k, Math.sqrt(Math.max(0, wanted[k] ?? 0)));
    return adjoint(vectors);
  });
}

/** Eigenvectors decide only where the gain is ‖Hw‖². */
function byEigenvalues(hasCodebook: boolean, view: View): (trial: Trial) => Fit {
  const fits = seenAs(view);
  return (trial) => {
    const { operation, scheme, parameters, response } = trial;
    const applies = operation === 'feedback' && hasCodebook === (scheme.codebook !== undefined);
    if (!applies || (parameters.combiner ?? 'mrc') !== 'mrc') return undefined;
    // The other channel has another Nr and other gains, so only the main result can be held against it.
    const sideFields = Object.keys(response).filter((name) => name !== 'feedback' && name !== 'precoder');
    if (sideFields.length === 0) return fits(trial);
    const without = Object.fromEntries(sideFields.map((name) => [name, undefined]));
    const regrade: Trial['regrade'] = ({ request }) => trial.regrade({ request, response: without });
    return trial.hasPassed ? fits({ ...trial, regrade }) : false;
  };
}

/** The other rows become zeros, so that every size stays as it is. */
function firstRows(count: (nr: number, nt: number) => number): (trial: Trial) => Fit {
  return (trial) => {
    const [nt, nr] = isComplexArray(trial.request.channel) ? trial.request.channel.shape.toReversed() : [];
    if (nr === undefined) return undefined;
    if (count(nr, nt) >= nr) return trial.hasPassed;
    const kept = (part: number, k: number): number => (k % (nr * nt) < count(nr, nt) * nt ? part : 0);
    return seenAs((H) => ({ ...H, re: H.re.map(kept), im: H.im.map(kept) }))(trial);
  };
}

/** Every subcarrier gets one matrix, each of whose parts is made from that part's values over the band. */
function flattened(fromBand: (band: number[]) => number): (trial: Trial) => Fit {
  const fits = seenAs((H) => {
    const [pages, rows, cols] = H.shape;
    const length = rows * cols;
    const flat = (parts: Float64Array): Float64Array => {
      const band = (k: number): number[] => Array.from({ length: pages }, (_, at) => parts[at * length + k]);
      const matrix = Array.from({ length }, (_, k) => fromBand(band(k)));
      return parts.map((_, k) => matrix[k % length]);
    };
    return { ...H, re: flat(H.re), im: flat(H.im) };
  });
  return (trial) => (trial.operation === 'feedback' && trial.size?.subcarriers ? fits(trial) : undefined);
}

const ROWS = 'Check the bound of the loop over the rows of H.';
const AXES = 'Rows of H are receive antennas, and y = H·F·s.';

export const CHANNEL_MISTAKES: readonly Mistake[] = [
  {
    id: 'conjugated-channel',
    name: 'a conjugated H',
    advice: 'Look for wᴴh where Hw is meant, HᵀH̄ for HᴴH, or +j and −j exchanged in a complex product.',
    fits: seenAs(conjugated),
  },
  {
    id: 'swapped-parts',
    name: 'H with re and im swapped',
    advice: 'Check the order of I and Q where H is loaded. Swapping them gives j·H̄, a conjugated H but for a phase.',
    fits: seenAs((H) => ({ ...H, re: H.im, im: H.re })),
  },
  {
    id: 'transposed-channel',
    name: 'a transposed H',
    advice: AXES,
    fits: seenAs(transposed),
  },
  {
    id: 'adjoint-channel',
    name: 'Hᴴ in place of H',
    advice: `${AXES} Look for U in place of V, or H·Hᴴ in place of HᴴH.`,
    fits: seenAs((H) => conjugated(transposed(H))),
  },
  {
    id: 'swapped-sizes',
    name: 'Nr and Nt exchanged',
    advice: 'The entries of H are in order, but cut into rows of the wrong length, so only square channels work.',
    fits: seenAs(withSizesSwapped),
  },
  {
    id: 'column-major-channel',
    name: 'H filled column by column',
    advice: 'JSON and C store H row by row; MATLAB, Fortran and Eigen store it column by column.',
    fits: seenAs((H) => transposed(withSizesSwapped(H))),
  },
  {
    id: 'real-channel',
    name: 'H without its imaginary part',
    advice: 'Look for a cast of H to a real type.',
    fits: seenAs((H) => ({ ...H, im: new Float64Array(H.im.length) })),
  },
  {
    id: 'one-receive-antenna',
    name: 'only the first receive antenna',
    advice: ROWS,
    fits: firstRows(() => 1),
  },
  {
    id: 'missing-rows',
    name: 'only the first Nt receive antennas',
    advice: `${ROWS} It must be Nr, which may be above Nt.`,
    fits: firstRows((_, nt) => nt),
  },
  {
    id: 'missing-rows',
    name: 'H without its last receive antenna',
    advice: ROWS,
    fits: firstRows((nr) => Math.max(1, nr - 1)),
  },
  ...[2, 4].map((most) => ({
    id: 'missing-rows',
    name: `only the first ${most} receive antennas`,
    advice: `${ROWS} Look for a buffer of fixed size.`,
    fits: firstRows(() => most),
  })),
  {
    id: 'one-subcarrier',
    name: 'the first subcarrier taken for the whole band',
    advice: 'Check the loop over the subcarriers.',
    fits: flattened((band) => band[0]),
  },
  {
    id: 'one-subcarrier',
    name: 'the last subcarrier taken for the whole band',
    advice: 'Look for = in place of += in the loop over the subcarriers.',
    fits: flattened((band) => band[band.length - 1]),
  },
  {
    id: 'mean-channel',
    name: 'the mean of H over the band',
    advice: 'Average the metric over the subcarriers, not the channel: its phases cancel.',
    fits: flattened((band) => band.reduce((sum, part) => sum + part) / band.length),
  },
  {
    ...WEAKEST_EIGENVECTOR,
    fits: byEigenvalues(
      false,
      withEigenvalues((values) => values.reverse()),
    ),
  },
  {
    id: WEAKEST_EIGENVECTOR.id,
    name: 'the last vector of a thin SVD in place of the first',
    advice: 'svd sorts the singular values in falling order, so the strongest comes first.',
    fits: byEigenvalues(
      false,
      withEigenvalues((values, H) => values.slice(0, H.rows).reverse()),
    ),
  },
  {
    id: 'worst-codeword',
    name: 'the worst codeword in place of the best',
    advice: 'Check the direction of the comparison in the search.',
    // A unit vector that is best for λ₁·I − HᴴH is worst for HᴴH.
    fits: byEigenvalues(
      true,
      withEigenvalues((values) => values.map((value) => values[0] - value)),
    ),
  },
];
