import { z } from 'zod';
import { precoderGain } from '../../link/combiner.ts';
import { subcarrierGains } from '../../link/subcarrier-gains.ts';
import { copyOf, page } from '../../math/matrix.ts';
import { singularCost } from '../../math/singular.ts';
import { InputError } from '../../messages/input-error.ts';
import { requireStreamsFit } from '../../scheme-kit/fields.ts';
import {
  type ChannelSize,
  defineScheme,
  type LegalReports,
  type Receiver,
  type TransmitterSize,
} from '../../scheme-kit/scheme.ts';
import { EXAMPLE_CHANNEL } from '../../scheme-kit/sources.ts';
import { type Layout, layoutOf } from './angles.ts';
import { wholeFieldDoubt } from './frame-sizes.ts';
import { checkEachStream, checkLevels, checkReport } from './judge.ts';
import { WIFI_ANGLES, WIFI_MISTAKES } from './mistakes.ts';
import { byteCount, packReports } from './packing.ts';
import { quantiser } from './quantiser.ts';
import { precoderOf, readLevels, type WifiFeedback, wifiFeedback, writeLevels } from './report.ts';
import { wifiSpace } from './space.ts';

const MOST_ANTENNAS = 8;

/** Every pair of the standard gives φ two bits more than ψ, so that both have the same step. */
const EXTRA_PHI_BITS = 2;
const PHI_BITS = [3, 4, 5, 6, 7, 9];

const parameters = z.object({
  streams: z.int().min(1).max(MOST_ANTENNAS).default(1).describe("Ns, the standard's Nc"),
  phiBits: z
    .int()
    .min(3)
    .max(9)
    .optional()
    .describe('Bits for each φ: 3, 4, 5, 6, 7 or 9; by default psiBits + 2, or 6'),
  psiBits: z.int().min(1).max(7).optional().describe('Bits for each ψ; always phiBits − 2'),
});
type Parameters = z.infer<typeof parameters>;

function bitsOf({ phiBits, psiBits }: Parameters): { phiBits: number; psiBits: number } {
  const psi = psiBits ?? (phiBits ?? 6) - EXTRA_PHI_BITS;
  return { phiBits: phiBits ?? psi + EXTRA_PHI_BITS, psiBits: psi };
}

function checkedLayout(given: Parameters, size: TransmitterSize): Layout {
  const { phiBits, psiBits } = bitsOf(given);
  if (size.nt > MOST_ANTENNAS) {
    const message = `Nt is ${size.nt}, but 802.11 reports on at most ${MOST_ANTENNAS} antennas. Check which axis is Nt.`;
    throw new InputError('nt', message);
  }
  if (!PHI_BITS.includes(phiBits) || phiBits !== psiBits + EXTRA_PHI_BITS) {
    const pairs = PHI_BITS.map((bits) => `(${bits}, ${bits - EXTRA_PHI_BITS})`).join(', ');
    const message = `802.11 has no (phiBits, psiBits) of (${phiBits}, ${psiBits}). Use one of ${pairs}.`;
    throw new InputError(PHI_BITS.includes(phiBits) ? 'psiBits' : 'phiBits', message);
  }
  requireStreamsFit(given.streams, size);
  return layoutOf(size.nt, given.streams, phiBits, psiBits);
}

function receiver(given: Parameters, size: ChannelSize): Receiver<WifiFeedback> {
  const layout = checkedLayout(given, size);
  const { subcarriers } = size;
  const isWideband = subcarriers !== undefined;
  const feedbackBits = (subcarriers ?? 1) * layout.bits;
  const quantise = quantiser(layout);
  return {
    gain: isWideband ? subcarrierGains : (channel, precoder) => precoderGain(channel, precoder),
    batch(channels) {
      const { levels, precoders, gains } = quantise(channels);
      const count = channels.pages / (subcarriers ?? 1);
      return {
        precoders,
        gains,
        feedback: () => ({
          angles: { shape: [count, ...(isWideband ? [subcarriers] : []), layout.slots.length], re: levels },
          bytes: {
            shape: [count, byteCount(layout, subcarriers ?? 1)],
            re: packReports(layout, levels, count, subcarriers ?? 1),
          },
        }),
        details: () => ({}),
      };
    },
    report(channel) {
      const { levels, precoders } = quantise(channel);
      const { length } = layout.slots;
      const rows = Array.from({ length: channel.pages }, (_, k) =>
        layout.slots.map((_, at) => levels[k * length + at]),
      );
      const precoder = copyOf(isWideband ? precoders : page(precoders, 0));
      return { feedback: writeLevels({ rows, isWideband }, layout), feedbackBits, precoder, details: {} };
    },
    judge(channel, answer, tolerance) {
      const { feedback } = answer;
      const field = !feedback ? 'precoder' : feedback.angles ? 'feedback.angles' : 'feedback.bytes';
      checkReport(layout, subcarriers, channel, answer, tolerance, (trial, levels) =>
        checkLevels(trial, levels, field),
      );
      return 0;
    },
  };
}

/** Any angles are legal. The singular vectors have the highest rate, so the reference's report stands for the best. */
function legalReports(given: Parameters, size: ChannelSize): LegalReports<WifiFeedback> {
  const layout = checkedLayout(given, size);
  const { subcarriers } = size;
  const { report } = receiver(given, size);
  return {
    ranks: [layout.streams],
    check(channel, answer, tolerance) {
      checkReport(layout, subcarriers, channel, answer, tolerance);
      return answer.feedback;
    },
    best: (channel) => report(channel).feedback,
    random(_, random) {
      const row = (): number[] => layout.slots.map(({ bits }) => random.below(2 ** bits));
      return { angles: subcarriers === undefined ? row() : Array.from({ length: subcarriers }, row) };
    },
  };
}

export const wifi = defineScheme({
  id: 'wifi',
  title: 'Wi-Fi compressed beamforming',
  summary: 'The strongest singular vectors, as the quantised Givens angles of 802.11n, ac and ax.',
  source: 'IEEE 802.11-2020, 19.3.12.3.6',
  wideband: 'optional',
  parameters,
  feedback: wifiFeedback,
  details: z.object({}),
  mistakes: WIFI_MISTAKES,
  mixedField: WIFI_ANGLES,
  example: { streams: 2, phiBits: 6, psiBits: 4, channel: EXAMPLE_CHANNEL },
  space: wifiSpace,
  tradeOffs: [4, 6, 9].map((phiBits) => ({ phiBits })),
  samples: [
    { nr: 2, nt: 4, parameters: { streams: 2, phiBits: 6, psiBits: 4 } },
    { nr: 2, nt: 3, parameters: { streams: 1, phiBits: 9, psiBits: 7 } },
    { nr: 4, nt: 8, parameters: { streams: 3, phiBits: 7, psiBits: 5 } },
    { nr: 3, nt: 3, subcarriers: 5, parameters: { streams: 3, phiBits: 4, psiBits: 2 } },
  ],

  defaults: bitsOf,
  cost(given, size) {
    const { slots, streams } = checkedLayout(given, { nt: size.nt });
    const perMatrix = singularCost(size.nr, size.nt) + slots.length * (200 + 20 * streams) + 2000;
    return { setup: 0, perChannel: (size.subcarriers ?? 1) * perMatrix };
  },
  link: ({ streams }) =>
    streams === 1 ? { kind: 'beam', combiner: 'mrc' } : { kind: 'streams', power: 'split', usesSnr: false },
  receiver,
  freeChoice: { reports: legalReports },
  transmitter(given, size) {
    const layout = checkedLayout(given, size);
    return {
      precoder: (feedback) => precoderOf(readLevels(feedback, layout, size.subcarriers), layout),
      doubt: ({ angles, bytes }) =>
        bytes && !angles && !size.subcarriers ? wholeFieldDoubt(layout, bytes.length) : undefined,
      checkPrecoder: checkEachStream,
    };
  },
});
