// Cases that each catch a wrong implementation which the families' own cases let through, or caught only by luck.
import { gridJson } from '../../../conformance/vectors/channels.ts';
import { readJsonArray } from '../../../worker/formats/json-array.ts';
import { grade } from '../../../worker/grading/grade.ts';
import { toDb } from '../../../worker/link/decibels.ts';
import { Random } from '../../../worker/link/random.ts';
import { orthonormalised, scaleColumn } from '../../../worker/math/columns.ts';
import { permuteAxes } from '../../../worker/math/complex-array.ts';
import { adjoint, multiply, zeroStack, zeros } from '../../../worker/math/matrix.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { LOCAL_LIMITS } from '../../../worker/operations/limits.ts';
import { findScheme } from '../../../worker/schemes/registry.ts';
import type { ChannelSize } from '../../../worker/schemes/scheme.ts';
import { answerOf, sizeName } from '../drafts.ts';
import { type CaseSet, type Draft, forever, type Group } from '../group.ts';
import { siftedGroup, tableGroup } from '../search-drafts.ts';

/** Channels on which the feedback for the request that mistaken code sees fails even at `fixed16`. */
function exposing(
  scheme: string,
  [name, flag]: readonly [name: string, flag: string],
  size: ChannelSize,
  parameters: Body,
  seen: (request: Body) => Body,
): Group {
  const keep = (request: Body): boolean => {
    const { feedback } = answerOf(scheme, 'feedback', { ...request, ...seen(request) });
    const exchange = { scheme: findScheme(scheme), operation: 'feedback', request, response: { feedback } };
    return grade(exchange, 'fixed16', { limits: LOCAL_LIMITS }).verdict === 'fail';
  };
  return siftedGroup(scheme, name, size, parameters, { flag, count: 4, keep });
}

const NARROW = { nr: 2, nt: 4 };
const TWO_CLUSTERS = { ...NARROW, subcarriers: 3 };
const OWN_CODEWORDS = gridJson(new Random(1).fillComplexNormal(zeroStack(8, 4, 2)));

const SNR_SETTINGS: readonly (readonly [scheme: string, size: ChannelSize, parameters: Body])[] = [
  ['grassmannian', NARROW, { bits: 5, streams: 2, criterion: 'mse' }],
  ['codebook', NARROW, { codewords: OWN_CODEWORDS, criterion: 'mse' }],
  ['ofdm-clustering', TWO_CLUSTERS, { bits: 5, clusterSize: 2, criterion: 'mse' }],
  ['ofdm-interpolation', TWO_CLUSTERS, { bits: 5, clusterSize: 2, criterion: 'mse' }],
  ['ofdm-differential', TWO_CLUSTERS, { bits: 5, clusterSize: 2, rho: 0.75, criterion: 'mse' }],
];

// Between 5 and 15 dB an SNR and its decibels are nearly the same number. At 0.25 dB they are 6 dB apart.
const snrGroups = SNR_SETTINGS.flatMap(([scheme, size, parameters]) => [
  exposing(scheme, ['decibels', 'snr'], size, { ...parameters, snrDb: 0.25 }, () => ({
    snrDb: toDb(0.25),
  })),
  exposing(scheme, ['shared', 'snr'], size, { ...parameters, snrDb: 3 }, () => ({
    snrDb: 3 + toDb(2),
  })),
]);

function transposedPages({ channel }: Body): Body {
  return { channel: permuteAxes(readJsonArray(channel, 'channel').array, [0, 2, 1]) };
}

const squareGroups = ['ofdm-clustering', 'ofdm-interpolation'].map((scheme) =>
  exposing(
    scheme,
    ['axes', 'square'],
    { nr: 3, nt: 3, subcarriers: 3 },
    { bits: 4, clusterSize: 2, snrDb: 8 },
    transposedPages,
  ),
);

function firstSubcarrier({ channel }: Body): Body {
  const { shape, re, im } = readJsonArray(channel, 'channel').array;
  const length = shape[1] * shape[2];
  return {
    channel: { shape: [1, shape[1], shape[2]], re: re.slice(0, length), im: im.slice(0, length) },
    subcarriers: 1,
  };
}

const widebandGroups = ['lte-downlink', 'nr-uplink'].map((scheme) =>
  exposing(
    scheme,
    ['mean', 'wideband'],
    { nr: 1, nt: 4, subcarriers: 6 },
    { streams: 1, subcarriers: 6 },
    firstSubcarrier,
  ),
);

/** The singular value after the last stream's is 0.2 % smaller, so a power iteration needs some 1,000 steps. */
function narrowGapGroup(scheme: string, streams: number, parameters: Body): Group {
  const size = { nr: 3, nt: 4 };
  const singularValues = [3, 2, 1.996, 1].slice(2 - streams);
  const draw = (random: Random): Draft => {
    const [U, V] = [size.nr, size.nt].map((rows) => orthonormalised(random.fillComplexNormal(zeros(rows, size.nr))));
    for (let k = 0; k < size.nr; k++) scaleColumn(U, k, singularValues[k]);
    return { request: { ...parameters, channel: gridJson(multiply(U, adjoint(V))) } };
  };
  const drafts = (random: Random): Iterable<Draft> => forever(() => draw(random));
  const name = `${sizeName(size)}-narrow-gap`;
  return {
    scheme,
    operation: 'feedback',
    name,
    origin: 'generated',
    flags: ['slow-convergence', 'complex'],
    count: 3,
    drafts,
  };
}

const scaledWeights: Group = {
  scheme: 'mrt',
  operation: 'precoder',
  name: 'scaled-weights',
  origin: 'analytic',
  flags: ['transmitter'],
  drafts: () =>
    [0.25, 1.25].map((scale) => ({
      request: { nt: 2, feedback: { weights: { re: [[3 * scale], [0]], im: [[0], [-4 * scale]] } } },
      known: { precoder: { re: [[0.6], [0]], im: [[0], [-0.8]] } },
    })),
};

/** The sizes at which the papers compare their schemes. */
const sixBitTables = tableGroup(
  'grassmannian',
  'six-bit-tables',
  [1, 2].map((streams) => ({ nt: 4, streams, bits: 6 })),
);

export const caseSet: CaseSet = {
  flags: { square: 'Nr equals Nt: exposes a transposed H, which no size gives away.' },
  groups: [
    ...snrGroups,
    ...squareGroups,
    ...widebandGroups,
    narrowGapGroup('mrt', 1, {}),
    narrowGapGroup('svd', 2, { streams: 2 }),
    scaledWeights,
    sixBitTables,
  ],
};
