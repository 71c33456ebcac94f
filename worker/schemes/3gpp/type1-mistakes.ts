// Known ways to get the restrictions of Type I wrong, and the ports and phases of several panels.
import { changedFields, isComplexArray, regradeFeedback, SWAPPED_FIELDS } from '../../scheme-kit/replay-mistakes.ts';
import type { Fit, Mistake, Trial } from '../../scheme-kit/scheme.ts';

export const RESTRICTION_MISTAKES: readonly Mistake[] = [
  {
    id: 'reversed-bitmap',
    name: 'subsetRestriction read with a(0) first',
    advice: 'As RRC writes the bitmap, its last character is a(0).',
    fits: ({ request: { subsetRestriction: bitmap }, regrade }) =>
      typeof bitmap === 'string'
        ? regrade({ request: { subsetRestriction: [...bitmap].reverse().join('') } })
        : undefined,
  },
];

/** Moves each port from the order (polarisation, panel, element) to (panel, polarisation, element). */
function fitsPortOrder({ request, response, parameters, size, regrade }: Trial): Fit {
  if (!size) return undefined;
  const [{ nt }, ng] = [size, Number(parameters.ng)];
  const elements = nt / (2 * ng);
  const theirPort = (port: number): number => {
    const block = Math.floor(port / elements);
    return ((block % 2) * ng + (block >> 1)) * elements + (port % elements);
  };
  const reordered = (array: unknown, hasLayers: boolean): unknown => {
    if (!isComplexArray(array) || array.re.length % nt !== 0) return array;
    const step = hasLayers && array.shape.at(-2) === nt ? (array.shape.at(-1) ?? 1) : 1;
    const source = (k: number): number =>
      k + step * (theirPort(Math.floor(k / step) % nt) - (Math.floor(k / step) % nt));
    return {
      ...array,
      re: array.re.map((_, k) => array.re[source(k)]),
      im: array.im.map((_, k) => array.im[source(k)]),
    };
  };
  return regrade({
    request: changedFields(request, ['channel'], (H) => reordered(H, false)),
    response: changedFields(response, ['precoder', 'codewords'], (W) => reordered(W, true)),
  });
}

export const MULTIPANEL_MISTAKES: readonly Mistake[] = [
  ...RESTRICTION_MISTAKES,
  {
    id: 'port-order',
    name: 'ports ordered by polarisation before panel',
    advice: 'With several panels, the ports run panel by panel, and within a panel polarisation by polarisation.',
    fits: fitsPortOrder,
  },
  {
    ...SWAPPED_FIELDS,
    name: 'i14 in reverse order',
    fits(trial) {
      const i14 = trial.feedback?.i14;
      return Array.isArray(i14) && i14.length > 1 ? regradeFeedback(trial, { i14: i14.toReversed() }) : undefined;
    },
  },
];
