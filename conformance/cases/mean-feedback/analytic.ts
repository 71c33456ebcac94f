import erfc from '@stdlib/math-base-special-erfc';
import { fromDb, toDb } from '../../../worker/link/decibels.ts';
import {
  nakagamiClosedForm,
  rayleighBpsk,
  riceanClosedForm,
  twoAntennaThresholds,
} from '../../../worker/schemes/mean-feedback/testing/closed-forms.ts';
import type { CaseSet, Draft, Group } from '../kit/group.ts';

function group(name: string, flags: string[], drafts: Draft[], origin: Group['origin'] = 'analytic'): Group {
  return { scheme: 'mean-feedback', operation: 'feedback', name, origin, flags, drafts: () => drafts };
}

/** One receive antenna, with λ = 4. */
const ROW = { re: [[1, -0.5, 0.5, 1]], im: [[0.5, 1, 0, -0.5]] };

/** Orthogonal rows, with λ = 4 and 1. */
const TWO_ROWS = {
  re: [
    [1, 0, -1, 0],
    [0.5, 0, 0.5, 0],
  ],
  im: [
    [0, 1, 0, -1],
    [0, 0.5, 0, 0.5],
  ],
};

const G_OF = { qpsk: 0.5, '16qam': 0.1 };

/** J₀ as tabulated by Abramowitz and Stegun. */
const BESSEL = [
  [0.5, 0.938469807240813],
  [1, 0.765197686557967],
  [2, 0.223890779141236],
  [5, -0.177596771314338],
  [10, -0.245935764451348],
];

function closedFormGroup(loading: string, closedForm: typeof riceanClosedForm): Group {
  const drafts = [0.5, 1].flatMap((errorVariance) =>
    [3, 9, 14, 25].map((snrDb) => ({
      request: { loading, errorVariance, snrDb, channel: ROW },
      known: { eigenvalues: [4, 0, 0, 0], powers: closedForm(4, 4, errorVariance, 0.5 * fromDb(snrDb)) },
    })),
  );
  return group(`1x4-${loading}-closed-form`, ['power-loading'], drafts, 'paper');
}

function awgnDraft([modulation, size]: [string, number], k: number): Draft {
  const snrDb = 4 * k;
  const exponent = (4 * fromDb(snrDb) * 3) / (2 * (size - 1));
  const axis = (1 - 1 / Math.sqrt(size)) * erfc(Math.sqrt(exponent));
  return {
    request: { modulation, errorVariance: 0, snrDb, channel: TWO_ROWS },
    known: {
      powers: [1, 0, 0, 0],
      thresholdsDb: [null, null, null],
      ser: axis * (2 - axis),
      serBound: (1 - 1 / size) * Math.exp(-exponent),
    },
  };
}

export const caseSet: CaseSet = {
  groups: [
    closedFormGroup('ricean', riceanClosedForm),
    closedFormGroup('nakagami', nakagamiClosedForm),
    group(
      '2x4-printed-thresholds',
      ['beam-threshold', 'modulation'],
      Object.entries(G_OF).flatMap(([modulation, g]) =>
        [0.25, 1].map((errorVariance) => {
          const [second, third] = twoAntennaThresholds(4, 1, errorVariance, g).map(toDb);
          return {
            request: { modulation, errorVariance, snrDb: 12, channel: TWO_ROWS },
            known: { thresholdsDb: [second, third, third] },
          };
        }),
      ),
      'paper',
    ),
    group(
      '2x4-awgn',
      ['modulation', 'feedback-quality'],
      Object.entries({ qpsk: 4, '16qam': 16, '64qam': 64, '256qam': 256 }).map(awgnDraft),
    ),
    group(
      'rayleigh',
      ['feedback-quality'],
      [ROW, TWO_ROWS].flatMap((channel) =>
        [1, 2, 4].map((directions) => ({
          request: { modulation: 'bpsk', rho: 0, snrDb: 5, directions, channel },
          known: {
            powers: Array(directions).fill(1 / directions),
            ser: rayleighBpsk(directions * channel.re.length, fromDb(5) / directions),
          },
        })),
      ),
    ),
    group(
      '1x4-bessel',
      ['feedback-quality'],
      BESSEL.map(([x, rho]) => ({
        request: { dopplerHz: 100, delaySeconds: x / (200 * Math.PI), snrDb: 10, channel: ROW },
        known: { feedback: { mean: { re: [ROW.re[0].map((entry) => rho * entry)] }, errorVariance: 1 - rho ** 2 } },
      })),
    ),
  ],
};
