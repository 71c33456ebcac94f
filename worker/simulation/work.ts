import { bitErrorRule } from '../link/bit-errors.ts';
import { drawingCost } from '../link/channel-models/channel-model.ts';
import { CONSTELLATIONS } from '../link/modulation.ts';
import { InputError } from '../messages/input-error.ts';
import { channelsWithinWork, type Limits } from '../operations/limits.ts';
import type { Cost } from '../scheme-kit/scheme.ts';
import type { Plan } from './setup/plan.ts';
import { DEFAULT_COUNT } from './setup/request.ts';

// In multiply-adds.
const NORMAL_DRAW = 15;
const EXPONENTIAL = 20;
const VITERBI_STEP = 300;

/** Table entries that one SNR point may need, and the nodes of the rule for symbol errors. */
const TABLE_ENTRIES = 400;
const SYMBOL_RULE_NODES = 300;

/** Whether a channel's error rates and capacity are functions of one gain each, the same at every SNR. */
export function hasOneGain({ engine, link, subcarriers }: Plan): boolean {
  return engine === 'semi-analytic' && link.kind === 'beam' && !subcarriers;
}

function ruleNodes(plan: Plan): number {
  return SYMBOL_RULE_NODES + bitErrorRule(plan.modulation).rates.length;
}

/** One subcarrier at one SNR, with as many streams as the antennas allow. */
function linkCost(plan: Plan): number {
  const { link, size, settings } = plan;
  const { nr, nt } = size;
  if (hasOneGain(plan)) return 0;
  if (link.kind === 'space-time') {
    const exact = 2 * ruleNodes(plan) * (EXPONENTIAL + 8 * link.directions) + 100 * link.directions ** 3;
    const sent = settings.symbolsPerChannel * 16 * nr * (2 * NORMAL_DRAW + 8 * link.directions);
    return 16 * nr * nt * link.directions + (plan.engine === 'semi-analytic' ? exact : sent);
  }
  const streams = link.kind === 'streams' ? Math.min(nr, nt) : 1;
  const { size: points, bitsPerSymbol } = CONSTELLATIONS[plan.modulation];
  const equaliser = 100 + 4 * nr * streams * (nt + 4 * streams);
  const detection = link.kind === 'sum-constellation' ? 40 * nt : 4 * EXPONENTIAL * Math.sqrt(points) * streams;
  const decoding = settings.coded ? equaliser + streams * bitsPerSymbol * (2 * points + VITERBI_STEP / 2) : 0;
  return equaliser + settings.symbolsPerChannel * (nr * (2 * NORMAL_DRAW + 8 * streams) + detection + decoding);
}

export function simulationCost(plan: Plan): Cost {
  const { scheme, size, subcarriers = 1, channels, parameters, settings } = plan;
  const own = scheme.cost(parameters[0], size);
  const draws = 'model' in channels ? drawingCost(channels) : size.nr * size.nt * subcarriers;
  const isSampledTwice = plan.link.kind === 'space-time' && plan.integratesNorm;
  const reports = parameters.length * (size.subcarriers ? 1 : subcarriers) * (isSampledTwice ? 2 : 1);
  const tables = plan.engine === 'semi-analytic' ? TABLE_ENTRIES * ruleNodes(plan) * EXPONENTIAL : 0;
  return {
    setup: parameters.length * own.setup + settings.snrDb.length * tables,
    perChannel:
      draws + reports * (own.perRandomChannel ?? own.perChannel) + settings.snrDb.length * subcarriers * linkCost(plan),
  };
}

export function defaultCount({ subcarriers, channels, settings }: Plan): number {
  if ('count' in channels) return channels.count - settings.first;
  return subcarriers ? DEFAULT_COUNT.ofdm : DEFAULT_COUNT.narrowband;
}

/** The request's `count`, if it fits. The default is cut down to what fits, with a warning. */
export function countWithinWork(plan: Plan, limits: Limits): number {
  const most = channelsWithinWork(simulationCost(plan), limits);
  const { count = defaultCount(plan) } = plan.settings;
  if (count <= most) return count;
  if (most === 0) {
    const message = `One channel alone is too much work for one request. Use fewer SNR points, symbolsPerChannel, subcarriers, bits or antennas.`;
    throw new InputError('count', message, 'too-large', 0);
  }
  if (plan.settings.count === undefined) {
    plan.warnings.push(`count is ${most}, not the usual ${count}: no more fit one request.`);
    return most;
  }
  const message = `${count} channels are too much work for one request. A count of at most ${most} fits; use first to go on from there.`;
  throw new InputError('count', message, 'too-large', most);
}
