import { InputError } from '../messages/input-error.ts';
import { type Body, type Context, warningsField } from '../operations/context.ts';
import type { Precoder, Receiver, Scheme } from '../scheme-kit/scheme.ts';
import { bySubcarrier, channelRun } from './channel-run.ts';
import { gainRun, type Run } from './gain-run.ts';
import { codedLink } from './links/coded.ts';
import { exactBeamLink, exactStreamsLink, sentStreamsLink } from './links/linear.ts';
import type { Link } from './links/link.ts';
import { exactSpaceTimeLink, sentSpaceTimeLink } from './links/space-time.ts';
import { sumLink } from './links/sum.ts';
import { Outcome } from './links/tally.ts';
import { withWeakFeedback } from './links/weak-feedback.ts';
import { pointOf, type SimulationResult } from './result.ts';
import { ChannelSource, type Fade } from './setup/channels.ts';
import { isIndependent, type Plan, planSimulation } from './setup/plan.ts';
import { countWithinWork, hasOneGain } from './work.ts';

function linkFor(plan: Plan): Link {
  const { link } = plan;
  const isExact = plan.engine === 'semi-analytic';
  if (link.kind === 'sum-constellation') return sumLink(plan, link.bitsPerSymbol);
  if (link.kind === 'space-time') return (isExact ? exactSpaceTimeLink : sentSpaceTimeLink)(plan, link.directions);
  if (!isExact) return plan.settings.coded ? codedLink(plan) : sentStreamsLink(plan);
  return link.kind === 'beam' ? exactBeamLink(plan, link.combiner) : exactStreamsLink(plan);
}

function sourceFields(channels: Plan['channels']): Pick<SimulationResult, 'model' | 'sample'> {
  if ('model' in channels)
    return isIndependent(channels) && channels.model === (channels.subcarriers > 1 ? 'exponential' : 'rayleigh')
      ? {}
      : { model: channels.model };
  const note =
    'The figures and their intervals hold for this sample of channels only. The intervals treat its channels as independent, so they are too narrow to speak for other places or times.';
  return { sample: { channels: channels.count, note } };
}

/** A plan made ready to run. It keeps its codebooks and tables from one shard to the next. */
export class Simulation {
  readonly plan: Plan;
  private readonly source: ChannelSource;
  private readonly link: Link;
  private readonly runShard: Run;

  constructor(plan: Plan) {
    const { scheme, size, link } = plan;
    const receivers = plan.parameters.map((parameters): Receiver => scheme.receiver(parameters, size));
    this.plan = plan;
    this.source = new ChannelSource(plan);
    this.link = linkFor(plan);
    const sampled = link.kind === 'space-time' && plan.integratesNorm;
    this.runShard =
      link.kind === 'beam' && hasOneGain(plan)
        ? gainRun(plan, this.source, receivers[0], link.combiner)
        : channelRun(plan, this.source, receivers, sampled ? withWeakFeedback(plan, receivers, this.link) : this.link);
  }

  /** Channels `first` … `first + count − 1`. */
  run(first: number, count: number): SimulationResult {
    const { scheme, size, subcarriers, channels, link, modulation, engine, integratesNorm, settings } = this.plan;
    const hasOwnConstellation = link.kind === 'sum-constellation';
    return {
      scheme: scheme.id,
      nr: size.nr,
      nt: size.nt,
      ...(subcarriers && { subcarriers }),
      ...sourceFields(channels),
      ...(!hasOwnConstellation && { modulation }),
      errorUnit: hasOwnConstellation ? 'codeword' : 'symbol',
      coded: settings.coded,
      engine,
      normIntegrated: integratesNorm,
      symbolsPerChannel: settings.symbolsPerChannel,
      seed: settings.seed,
      first,
      count,
      ...warningsField(this.plan),
      points: this.runShard(first, count).map((tally, k) => pointOf(settings.snrDb[k], tally, engine)),
    };
  }

  /** The run's channel of this number. */
  fade(number: number): Fade {
    return this.source.fade(number);
  }

  /**
   * What one channel gives under any precoder of the scheme's shape, at the SNR `snrDb[point]`: in the semi-analytic
   * engine its exact expected errors. The precoder's power counts. A space-time link is not importance-sampled here.
   */
  measure(fade: Fade, precoder: Precoder, point: number, out = new Outcome()): Outcome {
    this.link(fade, bySubcarrier(precoder, this.source.pages), point, out.clear());
    return out;
  }
}

export function answerSimulate(scheme: Scheme, body: Body, { limits, file }: Context): SimulationResult {
  if (file) throw new InputError('body', 'simulate draws its own channels. Send it a JSON object.');
  const plan = planSimulation(scheme, body, limits);
  const count = countWithinWork(plan, limits);
  return new Simulation(plan).run(plan.settings.first, count);
}
