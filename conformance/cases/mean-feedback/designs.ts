import { MODULATIONS } from '../../../worker/link/modulation.ts';
import type { Random } from '../../../worker/link/random.ts';
import type { Body } from '../../../worker/operations/context.ts';
import type { ChannelSize } from '../../../worker/scheme-kit/scheme.ts';
import { LOADINGS } from '../../../worker/schemes/mean-feedback/loading.ts';
import { drawChannel, gridJson } from '../../suite/vectors/channels.ts';
import { degenerateChannels } from '../../suite/vectors/degenerate.ts';
import { answerOf, degenerateGroup, randomGroup, randomRequest, sizeName } from '../kit/drafts.ts';
import { type CaseSet, type Draft, type Group, invalidGroup } from '../kit/group.ts';

const scheme = 'mean-feedback';
const [MISO, WIDE, TALL] = [
  { nr: 1, nt: 4 },
  { nr: 2, nt: 4 },
  { nr: 4, nt: 3 },
];

function group(name: string, flags: string[], drafts: Group['drafts'], rest: Partial<Group> = {}): Group {
  return { scheme, operation: 'feedback', name, origin: 'generated', flags, drafts, ...rest };
}

/** One channel for each set of parameters. */
function sweep(size: ChannelSize, name: string, flag: string, settings: Body[], rest?: Partial<Group>): Group {
  const drafts = (random: Random): Draft[] => settings.map((each) => ({ request: randomRequest(random, size, each) }));
  return group(`${sizeName(size)}-${name}`, ['complex', flag], drafts, rest);
}

/** The same channel at this distance below and above each of its thresholds. */
function aroundThresholds(size: ChannelSize, name: string, offsetsDb: number[], flags: string[]): Group {
  return group(`${sizeName(size)}-${name}`, ['complex', 'beam-threshold', ...flags], (random) => {
    const request = randomRequest(random, size, { rho: 0.75, snrDb: 0 });
    const thresholds = new Set(answerOf(scheme, 'feedback', request).thresholdsDb as number[]);
    const snrsDb = [...thresholds].flatMap((decibels) =>
      offsetsDb.map((offset) => Number((decibels + offset).toFixed(8))),
    );
    return snrsDb.map((snrDb) => ({ request: { ...request, snrDb } }));
  });
}

function scaledCase(random: Random, exponent: number, loading: string): Draft {
  const { re, im } = gridJson(drawChannel(random, WIDE));
  const channel = JSON.parse(JSON.stringify({ re, im }), (_, x) => (typeof x === 'number' ? x * 2 ** exponent : x));
  return { request: { loading, errorVariance: 2 ** (2 * exponent - 1), snrDb: 12 - 6 * exponent, channel } };
}

function transmitterGroup(size: ChannelSize, loading: string): Group {
  const drafts = (random: Random): Draft[] =>
    [0, 1, 2, 3, 4].map((k) => {
      const feedback = { mean: gridJson(drawChannel(random, size)), errorVariance: [0.75, 0.5, 1, 0.25, 0][k] };
      const setting = { snrDb: 4 + 5 * k, modulation: MODULATIONS[k], directions: size.nt - (k % size.nt) };
      return { request: { loading, ...setting, ...size, ...(k === 1 && { rho: 0.5 }), feedback } };
    });
  return group(`${sizeName(size)}-${loading}`, ['transmitter', 'complex'], drafts, { operation: 'precoder' });
}

const valid = { rho: 0.5, snrDb: 10, channel: { re: [[1, 0.5, -1]], im: [[0, 1, 0.25]] } };
const { rho: _, ...untrusted } = valid;
const sent = { snrDb: 10, nt: 3, feedback: { mean: valid.channel, errorVariance: 0.5 } };

export const caseSet: CaseSet = {
  flags: {
    'power-loading': 'From one beam to all as the SNR rises: exposes a wrong formula, a lost Nr, and negative powers.',
    'beam-threshold': 'Either side of the SNR at which a beam is switched on: exposes a wrong count of beams.',
    'beam-directions': 'Fewer directions than antennas: exposes power loaded on all beams and then cut off.',
    'feedback-quality': 'Each way to give the trust in the feedback: exposes ρ for ρ², an unscaled mean and a lost 2π.',
    modulation: 'Every constellation: exposes a wrong g, and PSK formulas used for QAM.',
  },
  groups: [
    ...LOADINGS.flatMap((loading) => [
      ...[MISO, WIDE, TALL, { nr: 2, nt: 2 }].map((size) => {
        const snrsDb = loading === 'equal' ? [0, 12] : [-5, 2, 6, 10, 14, 20, 30];
        return sweep(
          size,
          loading,
          'power-loading',
          snrsDb.map((snrDb) => ({ loading, rho: 0.6, snrDb })),
        );
      }),
      ...[MISO, WIDE].map((size) => {
        const settings = [1, 2, 3].map((directions) => ({ loading, rho: 0.7, snrDb: 16, directions }));
        return sweep(size, `${loading}-directions`, 'beam-directions', settings);
      }),
      sweep(
        { nr: 2, nt: 3 },
        `${loading}-modulations`,
        'modulation',
        MODULATIONS.map((modulation, k) => ({ loading, modulation, errorVariance: 0.5, snrDb: 6 + 3 * k })),
      ),
      degenerateGroup(scheme, loading, { nr: 2, nt: 3 }, { loading, errorVariance: 0.5, snrDb: 12 }),
      group(
        `2x4-${loading}-scaled`,
        ['scale'],
        (random) => [-14, 14].map((power) => scaledCase(random, power, loading)),
        {
          precisions: ['double', 'single'],
        },
      ),
      ...[MISO, WIDE, TALL].map((size) => transmitterGroup(size, loading)),
    ]),
    group('3x3-cut-degenerate', ['beam-directions'], (random) =>
      degenerateChannels(random, { nr: 3, nt: 3 }).map(([flag, H]) => ({
        request: { rho: 0.5, snrDb: 15, directions: 2, channel: gridJson(H) },
        flags: [flag],
      })),
    ),
    sweep(
      WIDE,
      'rho',
      'feedback-quality',
      [-1, -0.75, 0, 0.25, 0.9, 0.95, 1].map((rho) => ({ rho, snrDb: 9 })),
    ),
    sweep(
      WIDE,
      'channel-variance',
      'feedback-quality',
      [0.25, 2, 4].map((channelVariance) => ({ rho: 0.8, channelVariance, snrDb: 12 })),
    ),
    sweep(
      WIDE,
      'doppler',
      'feedback-quality',
      [0, 40, 100, 140, 300, 550].map((dopplerHz) => ({ dopplerHz, delaySeconds: 0.002, snrDb: 10 })),
    ),
    sweep(
      WIDE,
      'error-variance',
      'feedback-quality',
      [0, 0.0625, 0.25, 1, 4].map((errorVariance) => ({ errorVariance, snrDb: 8 })),
    ),
    sweep(
      WIDE,
      'extreme',
      'scale',
      ['nakagami', 'ricean'].flatMap((loading) => [
        { loading, errorVariance: 1e-300, snrDb: 5 },
        { loading, errorVariance: 1e-12, snrDb: 18 },
        { loading, errorVariance: 0.5, snrDb: -90 },
        { loading, errorVariance: 0.5, snrDb: 90 },
      ]),
      { precisions: ['double'] },
    ),
    ...[MISO, WIDE, { nr: 4, nt: 4 }].map((size) => aroundThresholds(size, 'thresholds', [-0.5, 0.5], [])),
    aroundThresholds(WIDE, 'at-thresholds', [-0.001, 0, 0.001], ['near-tie']),
    randomGroup(scheme, 'one-antenna', { nr: 3, nt: 1 }, { rho: 0.8, snrDb: 5 }, 2, ['one-antenna']),
    randomGroup(scheme, 'one-antenna', { nr: 1, nt: 1 }, { rho: 0.8, snrDb: 5, loading: 'ricean' }, 2, ['one-antenna']),
    randomGroup(scheme, 'nakagami', { nr: 2, nt: 8 }, { rho: 0.5, snrDb: 14 }, 2, ['every-stream']),
    randomGroup(scheme, 'ricean', { nr: 6, nt: 6 }, { rho: 0.5, snrDb: 6, loading: 'ricean' }, 2, ['every-stream']),
    invalidGroup(scheme, 'feedback', [
      ['rho', { ...valid, rho: 1.25 }],
      ['rho', { ...valid, rho: -1.25 }],
      ['rho', untrusted],
      ['errorVariance', { ...valid, errorVariance: 0.5 }],
      ['dopplerHz', { ...valid, dopplerHz: 10, delaySeconds: 0.001 }],
      ['delaySeconds', { ...untrusted, dopplerHz: 10 }],
      ['errorVariance', { ...untrusted, errorVariance: -0.5 }],
      ['channelVariance', { ...valid, channelVariance: -1 }],
      ['snrDb', { rho: 0.5, channel: valid.channel }],
      ['directions', { ...valid, directions: 4 }],
      ['directions', { ...valid, directions: 0 }],
      ['modulation', { ...valid, modulation: '32qam' }],
      ['loading', { ...valid, loading: 'rayleigh' }],
    ]),
    invalidGroup(scheme, 'precoder', [
      ['feedback.mean', { ...sent, nt: 4 }],
      ['feedback.errorVariance', { ...sent, feedback: { mean: valid.channel } }],
      ['feedback.errorVariance', { ...sent, feedback: { mean: valid.channel, errorVariance: -1 } }],
    ]),
  ],
};
