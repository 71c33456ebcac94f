import { CONSTELLATIONS, MODULATIONS, type Modulation } from '../../../worker/link/modulation.ts';
import type { Random } from '../../../worker/link/random.ts';
import { orthogonalDesign } from '../../../worker/link/space-time.ts';
import { zeros } from '../../../worker/math/matrix.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { gridJson } from '../../suite/vectors/channels.ts';
import { drawLabels, receptionOf } from '../kit/block-drafts.ts';
import { type CaseSet, type Draft, type Group, invalidGroup } from '../kit/group.ts';

const scheme = 'mean-feedback';
const DIRECTIONS = [1, 2, 3, 4, 5, 6, 7, 8];

function group(
  operation: string,
  name: string,
  flags: string[],
  drafts: Group['drafts'],
  origin: Group['origin'] = 'generated',
): Group {
  return { scheme, operation, name, origin, flags, drafts };
}

/** Two blocks of the short designs and one of the long one, over a precoder that is square only where that saves space. */
function drawMessage(
  random: Random,
  directions: number,
  modulation: Modulation,
): { modulation: Modulation; precoder: unknown; labels: number[] } {
  const [nt, blocks] = directions <= 4 ? [directions + 1, 2] : [directions, 1];
  const precoder = gridJson(random.fillComplexNormal(zeros(nt, directions), 1 / (nt * directions)));
  const labels = drawLabels(random, blocks * orthogonalDesign(directions).symbols, CONSTELLATIONS[modulation].size);
  return { modulation, precoder, labels };
}

function drawSymbols(random: Random, directions: number): Draft {
  const { precoder, labels } = drawMessage(random, directions, 'qpsk');
  const { re, im } = gridJson(random.fillComplexNormal(zeros(1, labels.length)));
  return { request: { precoder, symbols: { re: [re].flat(2), im: [im].flat(2) } } };
}

function drawReception(random: Random, directions: number, modulation: Modulation, nr: number, noise: number): Draft {
  const { labels, ...code } = drawMessage(random, directions, modulation);
  const request = { ...code, ...receptionOf(random, scheme, { ...code, labels }, nr, noise) };
  return noise > 0 ? { request } : { request, known: { labels } };
}

const UNIT = { re: [[1]], im: [[0]] };
const EYE = {
  re: [
    [1, 0],
    [0, 1],
  ],
  im: [
    [0, 0],
    [0, 0],
  ],
};

function everyLabel(modulation: Modulation): Body {
  return { modulation, precoder: UNIT, labels: [...Array(CONSTELLATIONS[modulation].size).keys()] };
}

const heard = {
  precoder: EYE,
  channel: { re: [[1, 0.5]], im: [[0, 1]] },
  received: { re: [[1, 0.5]], im: [[0.25, -1]] },
};

export const caseSet: CaseSet = {
  flags: {
    'space-time': 'An orthogonal design: exposes a wrong sign or conjugate, O for Oᵀ, and a lost 1/√2.',
    'every-label': 'Every point of a constellation: exposes a wrong bit label or scaling.',
    noisy: 'Noise moves the estimates off the points: exposes a biased combiner and wrong decision boundaries.',
  },
  groups: [
    group(
      'encode',
      'alamouti',
      ['space-time', 'printed'],
      () => [
        {
          request: { precoder: EYE, symbols: { re: [1, 3], im: [2, 4] } },
          known: {
            transmitted: {
              re: [
                [1, -3],
                [3, 1],
              ],
              im: [
                [2, 4],
                [4, -2],
              ],
            },
          },
        },
      ],
      'paper',
    ),
    group('encode', 'symbols', ['space-time', 'complex'], (random) =>
      DIRECTIONS.map((directions) => drawSymbols(random, directions)),
    ),
    group('encode', 'labels', ['space-time', 'complex'], (random) =>
      MODULATIONS.map((modulation, k) => ({ request: drawMessage(random, 1 + k, modulation) })),
    ),
    group('encode', 'every-label', ['every-label', 'one-antenna'], () =>
      MODULATIONS.map((modulation) => ({ request: everyLabel(modulation) })),
    ),
    group(
      'detect',
      'every-label',
      ['every-label', 'complex'],
      (random) =>
        MODULATIONS.map((modulation) => {
          const { labels, ...code } = everyLabel(modulation);
          return { request: { ...code, ...receptionOf(random, scheme, { ...code, labels }, 1, 0) }, known: { labels } };
        }),
      'analytic',
    ),
    group(
      'detect',
      'noiseless',
      ['space-time', 'complex'],
      (random) => DIRECTIONS.map((directions) => drawReception(random, directions, '16qam', 1, 0)),
      'analytic',
    ),
    group('detect', 'noisy', ['space-time', 'noisy', 'complex'], (random) =>
      DIRECTIONS.map((directions) => drawReception(random, directions, MODULATIONS[directions % 7], 2, 0.25)),
    ),
    group('detect', 'noisy-alamouti', ['space-time', 'noisy', 'complex'], (random) =>
      MODULATIONS.map((modulation) => drawReception(random, 2, modulation, 3, 1)),
    ),
    group('detect', 'degenerate', [], () => [
      { request: { ...heard, channel: { re: [[0, 0]], im: [[0, 0]] } }, flags: ['zero-channel'] },
      {
        request: {
          ...heard,
          precoder: {
            ...EYE,
            re: [
              [1, 0],
              [0, 0],
            ],
          },
        },
        flags: ['zero-column'],
      },
      { request: { ...heard, received: { re: [[0, 0]], im: [[0, 0]] } }, flags: ['tie'] },
      {
        request: { modulation: '16qam', precoder: UNIT, channel: UNIT, received: { re: [[0, 7]], im: [[-7, 0]] } },
        flags: ['tie'],
      },
    ]),
    invalidGroup(scheme, 'encode', [
      ['labels', { precoder: EYE, labels: [0, 1, 2] }],
      ['labels[1]', { precoder: EYE, labels: [0, 4] }],
      ['symbols', { precoder: EYE }],
      ['precoder', { precoder: gridJson(zeros(9, 9)), labels: Array(8).fill(0) }],
    ]),
    invalidGroup(scheme, 'detect', [
      ['received', { ...heard, received: { re: [[1, 2, 3]], im: [[0, 0, 0]] } }],
      ['received', { ...heard, received: EYE }],
      ['channel', { ...heard, channel: UNIT }],
    ]),
  ],
};
