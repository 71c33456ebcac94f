import { VERIFY_WORK_SHARES } from '../../worker/grading/diagnosis/verify.ts';
import { grade } from '../../worker/grading/grade.ts';
import type { ComplexArray } from '../../worker/math/complex-array.ts';
import { InputError } from '../../worker/messages/input-error.ts';
import type { Body } from '../../worker/operations/context.ts';
import { evaluate } from '../../worker/operations/evaluate.ts';
import { feedbackResult, planFeedback, resultBytes } from '../../worker/operations/feedback.ts';
import { jsonSchemaOf } from '../../worker/operations/json-schema.ts';
import { channelsWithinWork, DEFAULT_LIMITS, LOCAL_LIMITS } from '../../worker/operations/limits.ts';
import { OutOfWork, withinWork } from '../../worker/scheme-kit/judging/work-meter.ts';
import type { ChannelSize, Scheme } from '../../worker/scheme-kit/scheme.ts';
import { SCHEMES } from '../../worker/schemes/registry.ts';
import { planSimulation } from '../../worker/simulation/setup/plan.ts';
import { answerSimulate } from '../../worker/simulation/simulation.ts';
import { simulationCost } from '../../worker/simulation/work.ts';
import { table } from '../table.ts';
import { gaussian, nearIdentity } from './bodies.ts';

// Sets the work estimates against CPU time: how long would the largest request that they let in run?

const ANTENNAS = [
  [1, 2],
  [2, 4],
  [8, 8],
  [1, 64],
  [64, 4],
  [64, 64],
];
const SIMULATIONS = [{}, { engine: 'monte-carlo', modulation: '256qam', symbolsPerChannel: 20 }, { coded: true }];
/** Every probe runs at the first share of its largest size, and the slowest of each operation again at the second. */
const [SCOUTING_SHARE, MEASURING_SHARE] = [1 / 5000, 1 / 80];
/** With fewer, one channel alone is more than the larger share. */
const LEAST_CHANNELS = 10;
const context = { limits: LOCAL_LIMITS };

interface Probe {
  readonly operation: string;
  readonly setting: Body;
  /** The most channels that the default limits let in. */
  readonly most: number;
  prepare(count: number): () => unknown;
}

/** The samples' parameters, and the first sample's with each bounded whole number at its largest. */
function extremeParameters({ samples, parameters }: Scheme): Body[] {
  const { properties } = jsonSchemaOf(parameters, 'input') as { properties: Record<string, Body> };
  const largest = Object.entries(properties).flatMap(([name, { type, maximum }]) =>
    type === 'integer' && typeof maximum === 'number' ? [{ ...samples[0].parameters, [name]: maximum }] : [],
  );
  const all = [...samples.map((sample) => sample.parameters), ...largest];
  return [...new Map(all.map((each) => [JSON.stringify(each), each])).values()];
}

function unlessRefused<T>(step: () => T): T[] {
  try {
    return [step()];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Random channels, or channels so near the identity that iterations are slow and nothing can be pruned. */
function channelsOf(kind: string, count: number, { nr, nt, subcarriers }: ChannelSize): ComplexArray {
  const shape = [count, ...(subcarriers ? [subcarriers] : []), nr, nt];
  return kind === 'near-identity' ? nearIdentity(1e-3, ...shape) : gaussian(...shape);
}

function feedbackProbes(scheme: Scheme, parameters: Body, size: ChannelSize, kind: string): Probe[] {
  const request = (count: number): Body => ({ ...parameters, ...size, channel: channelsOf(kind, count, size) });
  const answer = (body: Body): Body => evaluate(scheme, 'feedback', body, context);
  const { work, elements, answerBytes } = DEFAULT_LIMITS;
  const plan = planFeedback(scheme, request(1), { limits: DEFAULT_LIMITS });
  const most = (share: number): number =>
    Math.min(
      channelsWithinWork(plan.cost, { ...DEFAULT_LIMITS, work: share * work }),
      Math.floor(elements / plan.channels.matrices.re.length),
    );
  const setting = { ...size, kind, ...parameters };
  const feedback = (count: number): (() => unknown) => {
    const body = request(count);
    return () => JSON.stringify(answer(body));
  };
  const graded = most(VERIFY_WORK_SHARES.estimated);
  // Bare precoders at the widest tolerance leave a judge the most to find out.
  const verify = (count: number): (() => unknown) => {
    const body = request(count);
    const results = (answer(body).results as Body[]).map(({ precoder }) => ({ precoder }));
    const exchange = { scheme, operation: 'feedback', request: body, response: { results } };
    const metered = (work * VERIFY_WORK_SHARES.metered * count) / graded;
    return () => withinWork(metered, () => grade(exchange, 'fixed16', context));
  };
  if (most(1) < LEAST_CHANNELS) return [];
  const written = Math.floor(answerBytes / resultBytes(feedbackResult(plan, 0)));
  return [
    { operation: 'feedback', setting, most: Math.min(most(1), written), prepare: feedback },
    { operation: 'verify', setting, most: graded, prepare: verify },
  ];
}

function simulationProbe(scheme: Scheme, setting: Body): Probe {
  const body = { ...setting, snrDb: [0, 10, 20] };
  const most = channelsWithinWork(simulationCost(planSimulation(scheme, body, DEFAULT_LIMITS)), DEFAULT_LIMITS);
  const prepare = (count: number) => () => answerSimulate(scheme, { ...body, count }, context);
  return { operation: 'simulate', setting, most, prepare };
}

function probesOf(scheme: Scheme): Probe[] {
  const wide = scheme.wideband && { subcarriers: scheme.wideband === 'always' ? 64 : 8 };
  return extremeParameters(scheme).flatMap((parameters) =>
    ANTENNAS.flatMap(([nr, nt]) => [
      ...['random', 'near-identity'].flatMap((kind) =>
        unlessRefused(() => feedbackProbes(scheme, parameters, { nr, nt, ...wide }, kind)).flat(),
      ),
      ...SIMULATIONS.flatMap((extra) => {
        const width = 'coded' in extra ? { subcarriers: 64 } : scheme.wideband === 'always' && wide;
        return unlessRefused(() => simulationProbe(scheme, { ...parameters, nr, nt, ...width, ...extra }));
      }),
    ]),
  );
}

function cpuSeconds(run: () => unknown): number {
  const before = process.threadCpuUsage();
  try {
    run();
  } catch (thrown) {
    // The time until the refusal counts.
    if (!(thrown instanceof OutOfWork)) throw thrown;
  }
  const { user, system } = process.threadCpuUsage(before);
  return (user + system) / 1e6;
}

/** The CPU time of the probe's largest request, from a share of it. */
function projectedSeconds({ most, prepare }: Probe, share: number): number {
  const count = Math.ceil(most * share);
  const [seconds = 0] = unlessRefused(() => {
    const run = prepare(count);
    // The first run pays for compiling and for the codebook, which a full request pays only once.
    return share === MEASURING_SHARE ? Math.min(cpuSeconds(run), cpuSeconds(run)) : cpuSeconds(run);
  });
  return (seconds * most) / count;
}

const chosen = process.argv.slice(2);
console.log(table(['scheme', 'operation', 'slowest setting', 'channels', 'CPU seconds'], []));
for (const scheme of SCHEMES.filter(({ id }) => chosen.length === 0 || chosen.includes(id))) {
  const probes = probesOf(scheme).filter(({ most }) => most >= LEAST_CHANNELS);
  const scouted = probes.map((probe) => ({ probe, seconds: projectedSeconds(probe, SCOUTING_SHARE) }));
  for (const operation of new Set(probes.map((probe) => probe.operation))) {
    const suspects = scouted.filter(({ probe }) => probe.operation === operation).sort((a, b) => b.seconds - a.seconds);
    const measured = suspects
      .slice(0, 3)
      .map(({ probe }) => ({ probe, seconds: projectedSeconds(probe, MEASURING_SHARE) }));
    const [{ probe, seconds }] = measured.sort((a, b) => b.seconds - a.seconds);
    const cells = [scheme.id, operation, JSON.stringify(probe.setting).slice(0, 150), probe.most, seconds.toFixed(1)];
    console.log(`| ${cells.join(' | ')} |`);
  }
}
