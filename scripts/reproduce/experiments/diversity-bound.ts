// ‖H‖² follows Gamma(Nt·Nr), so a gain of at least c·‖H‖² on every channel, with c > 0, means full diversity.

import type { Job } from '../../../conformance/suite/simulation/job.ts';
import { COMBINERS, type Combiner } from '../../../worker/link/combiner.ts';
import { Random } from '../../../worker/link/random.ts';
import { asStack, copyOf, energy, identity, type Matrix, zeros } from '../../../worker/math/matrix.ts';
import { exact } from '../kit/estimate.ts';
import { type Experiment, range } from '../kit/experiment.ts';
import type { Finding } from '../kit/finding.ts';
import { receiverOf } from '../kit/lab.ts';

export interface Bound extends Job {
  readonly label: string;
  readonly c: number;
}

const ROUNDING = 1e-9;

/**
 * Over an orthonormal basis, or a whole grid of phases, ‖Hw‖² has the mean ‖H‖²/Nt, and the best beam is no worse.
 * `egc` and `sdc` keep at least 1/Nr of that. `mrt` may argue from the receiver's side instead.
 */
function constantOf(scheme: string, combiner: Combiner, nt: number, nr: number): number {
  if (scheme === 'mrt') return 1 / (combiner === 'mrc' ? Math.min(nt, nr) : nr);
  return 1 / (combiner === 'mrc' ? nt : nt * nr);
}

/** Every scheme for which a paper claims full diversity, with the fewest bits that it allows. */
export function boundsAt(nt: number, nr: number): Bound[] {
  const beams: [string, string, object][] = [
    ['`sdt`', 'sdt', {}],
    ['`mrt`', 'mrt', {}],
    ['`egt`', 'egt', {}],
    ['`qegt`, `dft`', 'qegt', { bits: Math.ceil(Math.log2(nt)) }],
    ['`qegt`, `grid`', 'qegt', { bits: nt - 1, codebook: 'grid' }],
  ];
  const equalLoading = { nt, nr, errorVariance: 0, loading: 'equal' };
  return [
    ...beams.flatMap(([label, scheme, own]) =>
      COMBINERS.map((combiner) => ({
        label: `${label}, \`${combiner}\``,
        scheme,
        request: { nt, nr, combiner, ...own },
        c: constantOf(scheme, combiner, nt, nr),
      })),
    ),
    { label: '`mean-feedback`, `equal`', scheme: 'mean-feedback', request: equalLoading, c: 1 / nt },
    { label: '`full-rate`', scheme: 'full-rate', request: { nt, nr }, c: 1 },
  ];
}

/** The control: equal-gain beams that span all dimensions but one. They are the DFT without its first column. */
export function deficientCodebook(nt: number, nr: number): Job {
  const entries = (part: (angle: number) => number): number[][] =>
    range(1, nt - 1).map((column) => range(0, nt - 1).map((row) => part((2 * Math.PI * row * column) / nt)));
  return { scheme: 'codebook', request: { nt, nr, codewords: { re: entries(Math.cos), im: entries(Math.sin) } } };
}

/** Channels that spread their energy evenly, or gather it, for one side or the other. */
function awkwardChannels(nt: number, nr: number): Matrix[] {
  const patterns = [
    (): boolean => true,
    (k: number): boolean => k < nt,
    (k: number): boolean => k % nt === 0,
    (k: number): boolean => k === 0,
  ];
  const ones = patterns.map((has) => ({
    ...zeros(nr, nt),
    re: new Float64Array(nr * nt).map((_, k) => Number(has(k))),
  }));
  return [identity(nr, nt), ...ones];
}

/** The least gain/‖H‖² that a search finds: it walks downhill from awkward and from random channels. */
export function leastShare(job: Job, steps: number): number {
  const receiver = receiverOf(job);
  const [nt, nr] = [Number(job.request.nt), Number(job.request.nr)];
  const random = new Random(1);
  const shareOf = (H: Matrix): number =>
    Number(receiver.gain(asStack(H), receiver.report(asStack(H)).precoder)) / energy(H);

  function descend(start: Matrix): number {
    let [H, least] = [start, shareOf(start)];
    for (let step = 0; step < steps; step++) {
      const moved = random.fillComplexNormal(copyOf(H), (energy(H) / (nt * nr)) * 1e-5 ** (step / steps));
      for (let k = 0; k < nt * nr; k++) {
        moved.re[k] += H.re[k];
        moved.im[k] += H.im[k];
      }
      const share = shareOf(moved);
      if (share < least) [H, least] = [moved, share];
    }
    return least;
  }

  const drawn = range(1, 5).map(() => random.fillComplexNormal(zeros(nr, nt)));
  return Math.min(...[...awkwardChannels(nt, nr), ...drawn].map(descend));
}

function findings(): Finding[] {
  const [nt, nr, steps] = [4, 2, 2000];
  const row = (label: string, job: Job): Finding => ({
    what: `Nt ${nt}, Nr ${nr}, ${label}: the least gain/‖H‖² found`,
    ours: exact(leastShare(job, steps)),
  });
  return [
    ...boundsAt(nt, nr).map((bound) => ({
      ...row(bound.label, bound),
      paper: 'full diversity',
      check: { text: `≥ ${bound.c}`, low: bound.c * (1 - ROUNDING), high: 1 + ROUNDING },
    })),
    { ...row('the control', deficientCodebook(nt, nr)), check: { text: '0', low: 0, high: ROUNDING } },
  ];
}

export const diversityBound: Experiment = { name: 'diversity-bound', run: () => ({ plots: {}, findings: findings() }) };
