import { mergeShards } from '../../simulation/merge.ts';
import type { SimulationResult } from '../../simulation/result.ts';
import { DEFAULT_COUNT } from '../../simulation/setup/request.ts';
import type { Fields } from './answers.ts';
import { asProblem, Problem, pause, post } from './api.ts';
import type { Setting } from './setting.ts';

/** Short enough for a lively plot, and for the server to be free soon after a cancel. */
const SHARD_MS = 400;
/** Where set-up or the network is slow, shards last longer, so that those take only this share of the time. */
const OVERHEAD_SHARE = 0.25;
const BACK_OFF_MS = 5000;
const FIRST_SHARD = 2;
const MOST_GROWTH = 16;

/** As many channels as the default of a narrowband run holds subcarriers, and no fewer than an OFDM run's default. */
function usualCount({ subcarriers = 1 }: SimulationResult): number {
  return Math.max(DEFAULT_COUNT.ofdm, Math.ceil(DEFAULT_COUNT.narrowband / subcarriers));
}

/** The setting less the parameters whose place the simulation's own fields take, as its SNRs always do. */
export function asSimulated({ scheme, parameters }: Setting, fields: Fields): Setting {
  const own = Object.entries(parameters).filter(([name]) => name !== 'snrDb' && fields[name] === undefined);
  return { scheme, parameters: Object.fromEntries(own) };
}

/** One curve, simulated shard by shard. Shards grow to the time they may take, and shrink if the server refuses one. */
export class ShardedRun {
  readonly setting: Setting;
  result?: SimulationResult;
  problem?: Problem;
  private readonly fields: Fields;
  private shardSize = FIRST_SHARD;
  private quickestMs = Number.POSITIVE_INFINITY;
  private largestShard = Number.POSITIVE_INFINITY;

  constructor(setting: Setting, fields: Fields) {
    this.setting = asSimulated(setting, fields);
    this.fields = { ...fields, ...this.setting.parameters };
  }

  /** From 0 to 1. */
  get progress(): number {
    return this.problem ? 1 : this.result ? this.result.count / this.total : 0;
  }

  async runShard(signal: AbortSignal): Promise<void> {
    const first = this.result?.count ?? 0;
    const count = Math.min(this.shardSize, this.largestShard, this.total - first);
    const call = { path: `/v1/${this.setting.scheme.id}/simulate`, fields: { ...this.fields, first, count } };
    const startMs = performance.now();
    const shard = await post<SimulationResult>(call, signal).catch(asProblem);
    if (shard instanceof Problem) {
      if (shard.status === 413 && count > 1) this.largestShard = Math.floor(count / 2);
      else if (shard.status === 429) await pause(BACK_OFF_MS, signal);
      else this.problem = shard;
      return;
    }
    this.result = this.result ? mergeShards([this.result, shard]) : shard;
    const tookMs = performance.now() - startMs;
    this.quickestMs = Math.min(this.quickestMs, tookMs);
    const allowedMs = Math.max(SHARD_MS, this.quickestMs / OVERHEAD_SHARE);
    this.shardSize = Math.ceil(count * Math.min(MOST_GROWTH, allowedMs / tookMs));
  }

  private get total(): number {
    return Number(this.fields.count ?? (this.result ? usualCount(this.result) : FIRST_SHARD));
  }
}
