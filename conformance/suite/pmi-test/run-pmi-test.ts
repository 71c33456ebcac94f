// Puts an implementation, or the reference, through cases of the PMI test, and makes a report like that of a run.

import { type Precision, rejectionOf, TOLERANCES } from '../../../worker/entry/grading.ts';
import { VERSION } from '../../../worker/entry/messages.ts';
import { channelAt, findScheme, LOCAL_LIMITS, planFeedback } from '../../../worker/entry/operations.ts';
import { needsAttention, type Report, type Result, summarise, verdictOf } from '../reports/report.ts';
import { counted } from '../reports/wording.ts';
import { outsideReason, readCapabilities } from '../runner/capabilities.ts';
import type { Implementation } from '../runner/run-cases.ts';
import { describeTarget, type Target, transportTo } from '../runner/run-target.ts';
import { askAll, type Question, type Reply } from '../transports/transport.ts';
import { loadManifest } from '../vectors/load.ts';
import type { PmiCase, ReceiveAntennas } from './cases.ts';
import { estimateGamma, OPERATING_THROUGHPUT, throughputs } from './gamma.ts';
import { PmiBench, type PmiQuestion } from './pmi-bench.ts';
import { SNRS_DB } from './throughput.ts';

/** A case starts with the least, and doubles them while its interval holds the requirement. */
export const DEFAULT_CHANNELS = { least: 1000, most: 8000 };

const CAVEAT =
  'γ is an estimate, with perfect channel knowledge and no coding chain. It can find a bad PMI selector, but it certifies nothing.';

export interface PmiOptions {
  readonly target: Target;
  readonly cases: readonly PmiCase[];
  readonly nr: ReceiveAntennas;
  readonly seed: number;
  readonly precision: Precision;
  readonly minChannels?: number;
  readonly maxChannels?: number;
  onProgress?(id: string, done: number, total: number): void;
  repeat?(test: PmiCase): string;
}

function reference({ scheme, request }: Question): object {
  const { receiver, channels } = planFeedback(findScheme(scheme), request, { limits: LOCAL_LIMITS });
  return { feedback: receiver.report(channelAt(channels, 0)).feedback };
}

export const REFERENCE: Target = {
  kind: 'function',
  value: reference,
  capabilities: { name: 'the reference', features: ['rate'] },
};

/** The best for throughput first. The default, `sinr`, lets one strong layer outweigh a dead one, and fails cases 3 and 4. */
const CRITERIA = ['rate', 'mse', 'capacity'];

function benchFor({ capabilities }: Implementation, test: PmiCase, { nr, seed }: PmiOptions): PmiBench {
  for (const criterion of test.scheme === 'nr-type1' ? CRITERIA : []) {
    const bench = new PmiBench(test, nr, seed, { criterion });
    if (!outsideReason(capabilities, bench.question(0))) return bench;
  }
  return new PmiBench(test, nr, seed, {});
}

/** Counts the reply, or returns the result with which the case ends. */
function takeReply(
  bench: PmiBench,
  question: PmiQuestion,
  reply: Reply,
  precision: Precision,
  mayDecline: boolean,
): Result | undefined {
  const { id } = bench;
  const where = `Channel ${question.number}`;
  if (reply.kind === 'unsupported' && mayDecline) return { id, status: 'unsupported', reason: reply.message };
  if (reply.kind === 'unanswered') return { id, status: 'error', reason: `${where}: ${reply.message}` };
  if (reply.kind !== 'response')
    return { id, status: 'failed', kind: 'illegal', reason: `${where} got no report: ${reply.message}` };
  const rejection = rejectionOf(() => bench.add(question, reply.response, TOLERANCES[precision]));
  return (
    rejection && {
      id,
      status: 'failed',
      kind: 'illegal',
      field: rejection.field,
      reason: `${where}: ${rejection.reason}`,
    }
  );
}

function resultOf({ id, groups }: PmiBench, required: number, channels: number): Result {
  const estimate = estimateGamma(groups);
  const percent = `${100 * OPERATING_THROUGHPUT} % of the throughput`;
  if (!estimate)
    return { id, status: 'failed', kind: 'suboptimal', reason: `The reported precoders never reach ${percent}.` };
  const { gamma, interval, snrDb } = estimate;
  const [reported, random] = [throughputs(groups, 'reported'), throughputs(groups, 'random')];
  const curve = SNRS_DB.map((snrDb, k) => ({ snrDb, reported: reported[k], random: random[k] }));
  const pmi = {
    gamma,
    interval,
    required,
    snrDb,
    channels,
    curve: curve.filter((point) => point.reported > 0.005 && Math.min(point.reported, point.random) < 0.995),
  };
  const found = `γ is ${gamma.toFixed(2)} (${interval[0].toFixed(2)} to ${interval[1].toFixed(2)}), and ${required} is required.`;
  if (interval[0] >= required) return { id, status: 'passed', reason: found, pmi };
  if (interval[1] < required) return { id, status: 'failed', kind: 'suboptimal', reason: found, pmi };
  return { id, status: 'inconclusive', reason: `${found} ${counted(channels, 'channel')} cannot decide.`, pmi };
}

async function runCase(implementation: Implementation, test: PmiCase, options: PmiOptions): Promise<Result> {
  const { transport, capabilities } = implementation;
  const { minChannels = Math.min(DEFAULT_CHANNELS.least, options.maxChannels ?? Number.POSITIVE_INFINITY) } = options;
  const { maxChannels = Math.max(minChannels, DEFAULT_CHANNELS.most) } = options;
  const bench = benchFor(implementation, test, options);
  const reason = outsideReason(capabilities, bench.question(0));
  if (reason) return { id: bench.id, status: 'unsupported', reason };
  let [asked, done, total] = [0, 0, minChannels];
  let ending: Result | undefined;
  function* questionsUpTo(end: number): Iterable<PmiQuestion> {
    while (asked < end && !ending) yield bench.question(asked++);
  }
  const onReply = (question: PmiQuestion, reply: Reply): void => {
    ending ??= takeReply(bench, question, reply, options.precision, done === 0 && capabilities.schemes === undefined);
    options.onProgress?.(bench.id, ++done, total);
  };
  await askAll(transport, questionsUpTo(1), onReply);
  for (; ; total = Math.min(2 * total, maxChannels)) {
    await askAll(transport, questionsUpTo(total), onReply);
    const result = ending ?? resultOf(bench, test.required[options.nr], total);
    if (result.status !== 'inconclusive' || total >= maxChannels) return result;
  }
}

/** Throws an `InputError` if the run cannot start. */
export async function runPmiTest(options: PmiOptions): Promise<Report> {
  const { target, precision, seed } = options;
  const startedAt = new Date().toISOString();
  const transport = transportTo(target, { allIds: [] });
  try {
    const { capabilities, notes } = readCapabilities((await transport.open()) ?? {});
    const results: Result[] = [];
    for (const test of options.cases) {
      const result = await runCase({ transport, capabilities }, test, options);
      results.push(needsAttention(result) ? { ...result, repeat: options.repeat?.(test) } : result);
    }
    const { name, version } = capabilities;
    return {
      formatVersion: 1,
      beamcheckVersion: VERSION,
      vectorVersion: loadManifest().version,
      startedAt,
      implementation: { name, version, transport: target.kind, target: describeTarget(target) },
      precision,
      choice: 'free',
      filters: [],
      fresh: 0,
      seed,
      verdict: verdictOf(results, []),
      summary: summarise(results),
      diagnosis: [],
      notCovered: results.flatMap(({ id, status, reason }) => (status === 'unsupported' ? `${id}: ${reason}` : [])),
      notes: [CAVEAT, ...notes, ...transport.notes()],
      staleKnownFailures: [],
      results,
    };
  } finally {
    await transport.close();
  }
}
