import type { Random } from '../../../worker/link/random.ts';
import { SUM_BITS_PER_SYMBOL, sumConstellation } from '../../../worker/link/sum-constellation.ts';
import { TWO_PI } from '../../../worker/math/angle.ts';
import { zeros } from '../../../worker/math/matrix.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { phasors } from '../../../worker/schemes/full-rate/angles.ts';
import { gridJson, onGrid } from '../../suite/vectors/channels.ts';
import { drawLabels, receptionOf } from '../kit/block-drafts.ts';
import { type CaseSet, type Draft, type Group, invalidGroup } from '../kit/group.ts';

const scheme = 'full-rate';

/** The precisions that resolve a sum of this many bits, with room for the rounding in a channel. */
function precisionsFor(nt: number, bitsPerSymbol: number): Group['precisions'] {
  const bits = nt * bitsPerSymbol;
  return bits <= 8 ? ['double', 'single', 'fixed16'] : bits <= 20 ? ['double', 'single'] : ['double'];
}

function group(
  operation: string,
  name: string,
  flags: string[],
  drafts: Group['drafts'],
  rest: Partial<Group> = {},
): Group {
  return { scheme, operation, name, origin: 'generated', flags, drafts, ...rest };
}

/** Table 2: the real part of each set's point with label 0. */
function printedCorners(nt: number, bitsPerSymbol: number): number[] {
  const oneBit =
    nt === 3
      ? [1, 0, 0.675 / Math.SQRT2]
      : [1, 0, 1 / 2, 0, 1 / 4, 0, 1 / 8, 0, 1 / 16, 0, 1 / 32, 0, 1 / 64, 0, 1 / 128, 0];
  const corner = (i: number): number =>
    bitsPerSymbol === 1 ? oneBit[i] : bitsPerSymbol === 2 ? 2 ** -i : -3 / (i ? 14 * 2 ** (i - 1) : 1);
  return Array.from({ length: nt }, (_, i) => corner(i));
}

function tableGroup(nt: number, bitsPerSymbol: number, table: string): Group {
  const request = { nt, bitsPerSymbol, table };
  const name = `${nt}-antennas-${bitsPerSymbol}-bits-${table}`;
  const precisions = nt * bitsPerSymbol <= 8 ? undefined : (['double', 'single'] satisfies Group['precisions']);
  const flags = ['table', ...(table === 'printed' && bitsPerSymbol === 4 && nt > 2 ? ['colliding-sums'] : [])];
  if (table === 'printed' && [3, 4, 8, 16].includes(nt)) {
    const known = { sets: { re: printedCorners(nt, bitsPerSymbol).map((corner) => ({ 0: corner })) } };
    return group('constellation', name, [...flags, 'printed'], () => [{ request, known }], {
      origin: 'paper',
      precisions,
    });
  }
  const size = 2 ** (nt * bitsPerSymbol);
  if (table === 'printed' || (bitsPerSymbol === 1 && nt % 2))
    return group('constellation', name, flags, () => [{ request }], { precisions });
  // The sum is a square QAM.
  const known = { decodable: true, distinctSums: size, minDistanceSquaredPerEnergy: 6 / (size - 1) };
  return group('constellation', name, flags, () => [{ request, known }], { origin: 'analytic', precisions });
}

/** F as printed for a few antennas, and its one column for many. */
function drawCode(random: Random, nt: number, bitsPerSymbol: number): Body {
  const a = phasors(Array.from({ length: nt - 1 }, () => TWO_PI * random.uniform()));
  const cols = nt <= 4 ? nt : 1;
  const { re, im } = zeros(nt, cols);
  const repeated =
    (part: Float64Array) =>
    (_: number, k: number): number =>
      part[Math.floor(k / cols)];
  return {
    bitsPerSymbol,
    precoder: gridJson({ rows: nt, cols, re: re.map(repeated(a.re)), im: im.map(repeated(a.im)) }),
  };
}

function drawReception(random: Random, nt: number, bitsPerSymbol: number, nr: number, isNoisy: boolean): Draft {
  const code = drawCode(random, nt, bitsPerSymbol);
  const labels = drawLabels(random, nt * (nt <= 4 ? 4 : 2), 2 ** bitsPerSymbol);
  const bits = nt * bitsPerSymbol;
  const round = bits <= 8 ? onGrid : bits <= 20 ? Math.fround : Number;
  const noise = isNoisy ? sumConstellation(nt, bitsPerSymbol).minDistanceSquared : 0;
  const request = { ...code, ...receptionOf(random, scheme, { ...code, labels }, nr, noise, round) };
  return isNoisy ? { request } : { request, known: { labels } };
}

function symbolGroups(nt: number, bits: number): Group[] {
  const name = `${nt}-antennas-${bits}-bits`;
  const flags = ['sum-constellation', 'complex'];
  const precisions = precisionsFor(nt, bits);
  const encoded = (random: Random): Draft[] => [
    { request: { ...drawCode(random, nt, bits), labels: drawLabels(random, 2 * nt, 2 ** bits) } },
  ];
  return [
    group('encode', name, flags, encoded, { precisions }),
    group('detect', `${name}-noiseless`, flags, (random) => [drawReception(random, nt, bits, 1, false)], {
      origin: 'analytic',
      precisions,
    }),
    group('detect', `${name}-noisy`, [...flags, 'noisy'], (random) => [drawReception(random, nt, bits, 2, true)], {
      precisions,
    }),
  ];
}

/** Received samples all over the plane, beyond the outermost points too, on a channel with Ha = 1. */
function scatter(random: Random, nt: number, bitsPerSymbol: number): Draft {
  const channel = zeros(1, nt);
  channel.re[0] = 1;
  const received = gridJson(random.fillComplexNormal(zeros(1, 24), 4 * bitsPerSymbol));
  return { request: { ...drawCode(random, nt, bitsPerSymbol), channel: gridJson(channel), received } };
}

const ANTENNAS = Array.from({ length: 15 }, (_, k) => k + 2);
const F = {
  re: [
    [1, 1],
    [0, 0],
  ],
  im: [
    [0, 0],
    [1, 1],
  ],
};
const heard = { precoder: F, channel: { re: [[1, 0]], im: [[0, 0]] }, received: { re: [[1, 0]], im: [[0.5, -1]] } };

export const caseSet: CaseSet = {
  flags: {
    'sum-constellation': 'Nt symbols in one sum: exposes a wrong scale, label or order of the symbols.',
    'colliding-sums': "The paper's 4-bit sets: exposes a least distance that ignores codewords with the same sum.",
  },
  groups: [
    ...SUM_BITS_PER_SYMBOL.flatMap((bits) => [
      ...ANTENNAS.map((nt) => tableGroup(nt, bits, 'corrected')),
      ...[...(bits === 4 ? [2, 5] : []), 3, 4, 8, 16].map((nt) => tableGroup(nt, bits, 'printed')),
      ...[2, 3, 4, 5, 8, 16].flatMap((nt) => symbolGroups(nt, bits)),
    ]),
    group(
      'encode',
      'symbols',
      ['sum-constellation'],
      () => [
        {
          request: { precoder: F, symbols: { re: [1, -0.5], im: [1, 0.5] } },
          known: { transmitted: { re: [[0.5], [-1.5]], im: [[1.5], [0.5]] } },
        },
      ],
      { origin: 'analytic' },
    ),
    group('detect', 'scatter', ['sum-constellation', 'noisy'], (random) =>
      [
        [3, 1],
        [3, 1],
        [3, 1],
        [5, 1],
        [3, 2],
        [2, 4],
      ].map(([nt, bits]) => scatter(random, nt, bits)),
    ),
    group('detect', 'degenerate', [], () => [
      { request: heard, flags: ['tie'] },
      { request: { ...heard, channel: { re: [[0, 0]], im: [[0, 0]] } }, flags: ['zero-channel'] },
    ]),
    invalidGroup(scheme, 'constellation', [
      ['nt', { nt: 1 }],
      ['nt', { nt: 17 }],
      ['bitsPerSymbol', { nt: 3, bitsPerSymbol: 3 }],
      ['table', { nt: 3, table: 'other' }],
    ]),
    invalidGroup(scheme, 'encode', [
      ['labels', { precoder: F, labels: [0, 1, 2] }],
      ['labels[0]', { precoder: F, bitsPerSymbol: 1, labels: [2, 0] }],
    ]),
    invalidGroup(scheme, 'detect', [
      [
        'precoder',
        {
          ...heard,
          precoder: {
            ...F,
            re: [
              [1, -1],
              [0, 0],
            ],
          },
        },
      ],
      ['received', { ...heard, received: F }],
    ]),
  ],
};
