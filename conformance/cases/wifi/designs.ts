import { fromRows, type Matrix, stackOf } from '../../../worker/math/matrix.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { gridJson } from '../../suite/vectors/channels.ts';
import { answerOf, degenerateGroup, randomGroup, randomRequest, scaleGroups } from '../kit/drafts.ts';
import { type CaseSet, type Draft, forever, type Group, invalidGroup } from '../kit/group.ts';

const SCHEME = 'wifi';
const PHI_BITS = [3, 4, 5, 6, 7, 9];
const MOST_SUBCARRIERS = 64;

function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, k) => k);
}

function bits(phiBits: number): Body {
  return { phiBits, psiBits: phiBits - 2 };
}

/** Every Nt with every stream count, taking the bit pairs in turn. */
const SHAPES = upTo(7)
  .flatMap((k) => upTo(k + 2).map((column) => ({ nt: k + 2, streams: column + 1 })))
  .map((shape, position) => ({ ...shape, ...bits(PHI_BITS[position % PHI_BITS.length]) }));

function streamFlags(streams: number): string[] {
  return streams > 1 ? ['every-stream'] : [];
}

/** The transmitter side of the reference's reports, with the given fields of each. */
function sentGroup(name: string, settings: readonly Body[], keep: readonly string[], flags: string[]): Group {
  return {
    scheme: SCHEME,
    operation: 'precoder',
    name,
    origin: 'generated',
    flags: ['transmitter', ...flags],
    drafts: (random) =>
      settings.map(({ nt, subcarriers, isInferred, ...parameters }): Draft => {
        const streams = Number(parameters.streams);
        const size = { nr: streams, nt: Number(nt), subcarriers: subcarriers as number | undefined };
        const { feedback } = answerOf(SCHEME, 'feedback', { ...randomRequest(random, size, parameters), ...size });
        const kept = Object.fromEntries(keep.map((field) => [field, (feedback as Body)[field]]));
        const request = { ...parameters, nt, ...(!isInferred && { subcarriers }), feedback: kept };
        return { request, flags: streamFlags(streams) };
      }),
  };
}

/** 7.9·vᴴ for v = (e^{jφ₁₁}·cos ψ₂₁·cos ψ₃₁, e^{jφ₂₁}·sin ψ₂₁·cos ψ₃₁, sin ψ₃₁), the standard's 3 × 1 matrix. */
function channelOfLevels(levels: readonly number[], phiBits: number): Matrix {
  const [phi11, phi21, psi21, psi31] = levels.map((level) => (Math.PI * (2 * level + 1)) / 2 ** phiBits);
  const [first, second] = [Math.cos(psi21), Math.sin(psi21)].map((share) => 7.9 * share * Math.cos(psi31));
  return fromRows(
    [[first * Math.cos(phi11), second * Math.cos(phi21), 7.9 * Math.sin(psi31)]],
    [[-first * Math.sin(phi11), -second * Math.sin(phi21), 0]],
  );
}

function inChunks<T>(list: readonly T[]): T[][] {
  return upTo(Math.ceil(list.length / MOST_SUBCARRIERS)).map((k) =>
    list.slice(k * MOST_SUBCARRIERS, (k + 1) * MOST_SUBCARRIERS),
  );
}

/** Over its subcarriers the two φ take half of the levels each, and ψ₂₁ takes all of its own. */
function everyLevelDrafts(phiBits: number): Draft[] {
  const [half, psiLevels] = [2 ** (phiBits - 1), 2 ** (phiBits - 2)];
  const rows = upTo(half).map((k) => [k, 2 * half - 1 - k, k % psiLevels, Math.floor(psiLevels / 4)]);
  return inChunks(rows).map((angles) => ({
    request: {
      ...bits(phiBits),
      subcarriers: angles.length,
      channel: gridJson(stackOf(angles.map((levels) => channelOfLevels(levels, phiBits)))),
    },
    known: { feedback: { angles } },
  }));
}

/** Eight antennas have seven φ and seven ψ on each subcarrier, which count through the levels. */
function everyLevelSent(phiBits: number): Draft[] {
  const counting = (subcarrier: number, levels: number): number[] => upTo(7).map((k) => (7 * subcarrier + k) % levels);
  const rows = upTo(Math.ceil(2 ** phiBits / 7)).map((k) => [
    ...counting(k, 2 ** phiBits),
    ...counting(k, 2 ** (phiBits - 2)),
  ]);
  return inChunks(rows).map((angles) => ({
    request: { ...bits(phiBits), nt: 8, subcarriers: angles.length, feedback: { angles } },
  }));
}

/** φ₁₁ = −arg h₀ and tan ψ₂₁ = h₁/|h₀| for H = (h₀, h₁) with h₁ > 0. With 6 and 4 bits a level is 5.625° wide. */
function twoAntennaDraft([re, im, second, phi, psi]: readonly number[]): Draft {
  const bytes = [phi + 64 * (psi % 4), Math.floor(psi / 4)];
  return {
    request: { ...bits(6), channel: { re: [[re, second]], im: [[im, 0]] } },
    known: { feedback: { angles: [phi, psi], bytes } },
  };
}

function analyticGroup(name: string, flags: string[], drafts: () => Draft[]): Group {
  return { scheme: SCHEME, operation: 'feedback', name, origin: 'analytic', flags, drafts };
}

function widebandGroup(nr: number, nt: number, subcarriers: number, phiBits: number): Group {
  const parameters = { streams: nr, ...bits(phiBits), subcarriers };
  return {
    ...randomGroup(SCHEME, 'subcarriers', { nr, nt }, parameters, 2, ['packing', ...streamFlags(nr)]),
    drafts: (random) => forever(() => ({ request: randomRequest(random, { nr, nt, subcarriers }, parameters) })),
  };
}

const TINY = 2 ** -12;
const VALID = { streams: 1, ...bits(6), channel: { re: [[1, 0.5, 0.25]], im: [[0.5, -1, 0]] } };
const VALID_SENT = { streams: 1, ...bits(6), nt: 3 };
const ODD_REPORTS = [
  { nt: 3, streams: 1, ...bits(6), subcarriers: 5 },
  { nt: 4, streams: 2, ...bits(7), subcarriers: 3 },
  { nt: 2, streams: 2, ...bits(6), subcarriers: 7 },
];

export const caseSet: CaseSet = {
  flags: {
    'angle-order': 'Several φ and ψ: exposes them in the wrong order, and rotations applied in the wrong one.',
    'every-level': 'Every level of a quantiser: exposes a wrong table entry, and levels without their half step.',
    'level-boundary':
      'An angle at or next to the end of its range: exposes a level of 2^b, and a φ that is not wrapped.',
    packing: 'Bits that cross bytes and subcarriers: exposes the wrong bit order, and padding after each subcarrier.',
  },
  // biome-ignore format: one group a line
  groups: [
    ...SHAPES.map(({ nt, ...parameters }) => randomGroup(SCHEME, 'every-shape', { nr: parameters.streams, nt }, parameters, 1, ['angle-order', ...streamFlags(parameters.streams)])),
    randomGroup(SCHEME, 'one-stream', { nr: 2, nt: 4 }, bits(6), 8, ['angle-order']),
    randomGroup(SCHEME, 'two-streams', { nr: 3, nt: 4 }, { streams: 2, ...bits(9) }, 7, ['angle-order', 'every-stream']),
    randomGroup(SCHEME, 'tall', { nr: 3, nt: 2 }, { streams: 2, ...bits(4) }, 6, ['every-stream']),
    degenerateGroup(SCHEME, 'two-streams', { nr: 2, nt: 4 }, { streams: 2, ...bits(6) }),
    degenerateGroup(SCHEME, 'three-streams', { nr: 3, nt: 3 }, { streams: 3, ...bits(7) }),
    ...scaleGroups(SCHEME, 'two-streams', { nr: 2, nt: 3 }, { streams: 2, ...bits(6) }),
    widebandGroup(1, 3, 5, 6),
    widebandGroup(2, 4, 3, 7),
    widebandGroup(1, 2, 3, 3),
    analyticGroup('1x3-every-level', ['every-level', 'packing', 'complex'], () => PHI_BITS.flatMap(everyLevelDrafts)),
    analyticGroup('1x2-ends', ['level-boundary'], () =>
      [[1, -TINY, 2, 0, 11], [1, TINY, 2, 63, 11], [-2, -TINY, 1, 31, 4], [-2, TINY, 1, 32, 4], [3, -4, TINY, 9, 0], [3 * TINY, 4 * TINY, 7, 54, 15]].map(twoAntennaDraft)),
    analyticGroup('1x2-boundary', ['level-boundary', 'tie'], () => [[1, 0, 1, 0, 8], [0, 1, 2, 48, 11], [0, 0, 1, 0, 15]].map(twoAntennaDraft)),
    { ...analyticGroup('2x3-last-antenna', ['level-boundary', 'every-stream'], () => [{
      request: { streams: 2, ...bits(6), channel: { re: [[0, 0, 2], [0.25, -0.75, 0]], im: [[0, 0, 0], [0.5, 0.25, 0]] } },
    }]), origin: 'generated' },

    sentGroup('every-shape', SHAPES, ['angles'], ['angle-order']),
    sentGroup('bytes', SHAPES.filter(({ nt, streams }) => nt <= 4 && streams < nt), ['bytes'], ['packing']),
    sentGroup('subcarriers-bytes', ODD_REPORTS, ['bytes'], ['packing']),
    sentGroup('subcarriers-both', ODD_REPORTS.slice(0, 2), ['angles', 'bytes'], ['packing']),
    sentGroup('subcarriers-inferred', [{ ...ODD_REPORTS[0], isInferred: true }], ['angles'], []),
    sentGroup('bytes-inferred', [{ ...ODD_REPORTS[0], isInferred: true }], ['bytes'], ['packing']),
    { scheme: SCHEME, operation: 'precoder', name: 'every-level', origin: 'generated', flags: ['transmitter', 'every-level'], drafts: () => PHI_BITS.flatMap(everyLevelSent) },

    invalidGroup(SCHEME, 'feedback', [
      ['streams', { ...VALID, streams: 2 }],
      ['psiBits', { ...VALID, psiBits: 5 }],
      ['nt', { ...VALID, channel: { re: [upTo(9).map((k) => k / 4)], im: [upTo(9).map(() => 1)] } }],
    ]),
    invalidGroup(SCHEME, 'precoder', [
      ['feedback.angles', { ...VALID_SENT, feedback: { angles: [1, 2, 3] } }],
      ['feedback.angles[2]', { ...VALID_SENT, feedback: { angles: [1, 2, 16, 3] } }],
      ['feedback.bytes', { ...VALID_SENT, feedback: { bytes: [1, 2] } }],
      ['feedback.bytes', { ...VALID_SENT, feedback: { angles: [1, 0, 0, 0], bytes: [2, 0, 0] } }],
    ]),
  ],
};
