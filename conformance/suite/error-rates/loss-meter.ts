import { rejectionOf, type Tolerance } from '../../../worker/entry/grading.ts';
import { scaled, zeroStack, zeros } from '../../../worker/entry/numerics.ts';
import { type Body, type Precoder, type Receiver, type Transmitter, toJson } from '../../../worker/entry/operations.ts';
import { type Fade, type Plan, Simulation } from '../../../worker/entry/simulation.ts';
import { planJob } from '../simulation/job.ts';
import type { Question, Reply } from '../transports/transport.ts';
import { gridJson, onGrid } from '../vectors/channels.ts';
import { withoutNewDefaults } from '../vectors/complete.ts';
import type { SerTarget } from '../vectors/ser-target.ts';
import { operatingSnrDb } from './curve.ts';
import { type Sent, sentPrecoder } from './sent-precoder.ts';

/** Further down, the errors lie in channels too rare for a check's sample to hold. */
const LOWEST_PLOTTED_SER = 5e-4;

/** An error rate that is higher by less than this share differs by rounding. */
const ROUNDING = 1e-7;

export interface ChannelQuestion extends Question {
  readonly fade: Fade;
  readonly receiver: Receiver;
}

/** What one answer costs. */
export interface Cost {
  /** The error rate that it adds to the reference's, at each of the meter's `snrsDb`. */
  readonly excess: readonly number[];
  readonly isBeyondLimit: boolean;
  /** Why nothing could be sent, in which case every symbol is lost. */
  readonly fault?: string;
}

/** Whether one answer of the scheme has an exact error rate on the link. */
export function isMeasurable({ engine, size, subcarriers, link, parameters: [{ streams }], scheme }: Plan): boolean {
  const choosesRank = link.kind === 'streams' && streams === undefined && 'streams' in scheme.feedback.shape;
  return engine === 'semi-analytic' && size.subcarriers === subcarriers && !choosesRank;
}

/** The scheme's part of each request. */
export function requestFields({ scheme, parameters: [parameters], size }: Plan): Body {
  const { channel: _, ...fields } = withoutNewDefaults(scheme, 'feedback', {
    ...toJson(parameters),
    // Without it, such a scheme would take the subcarriers for a batch.
    ...(size.subcarriers && scheme.wideband === 'optional' && { subcarriers: size.subcarriers }),
    channel: zeroChannel(size),
  });
  return fields;
}

function zeroChannel({ subcarriers, nr, nt }: Plan['size']): unknown {
  return gridJson(subcarriers ? zeroStack(subcarriers, nr, nt) : zeros(nr, nt));
}

/** Draws a target's channels, and finds the exact error rate of each answer beside the reference's. */
export class LossMeter {
  /** The operating point, then the points of a plot. */
  readonly snrsDb: readonly number[];
  private readonly id: string;
  private readonly tolerance: Tolerance;
  private readonly simulation: Simulation;
  private readonly receiver: Receiver;
  private readonly transmitter: Transmitter;
  private readonly fields: Body;

  constructor(target: SerTarget, seed: number, maxLossDb: number, tolerance: Tolerance) {
    const operating = operatingSnrDb(target);
    const plotted = target.points.filter(({ ser, snrDb }) => ser >= LOWEST_PLOTTED_SER && snrDb !== operating);
    this.snrsDb = [operating, ...plotted.map(({ snrDb }) => snrDb)];
    // Each channel keeps its own norm, since an implementation's answer may depend on it.
    const request = { ...target.setting, seed, snrDb: [...this.snrsDb, operating - maxLossDb], integrateNorm: false };
    const plan = planJob({ scheme: target.scheme, request });
    this.id = target.id;
    this.tolerance = tolerance;
    this.simulation = new Simulation(plan);
    this.receiver = plan.scheme.receiver(plan.parameters[0], plan.size);
    this.transmitter = plan.scheme.transmitter(plan.parameters[0], plan.size);
    this.fields = requestFields(plan);
  }

  /** `isDeclared` allows the fields that settle what an ill-conditioned channel leaves open, and may call for the SNR. */
  question(number: number, isDeclared: (question: Question) => boolean): ChannelQuestion {
    const { scheme, parameters, size } = this.simulation.plan;
    const fade = this.simulation.fade(number);
    const { pages, ...matrix } = fade.reported;
    for (const part of [matrix.re, matrix.im]) part.set(part.map(onGrid));
    const channel = gridJson(size.subcarriers ? fade.reported : matrix);
    const head = { id: `${this.id}/${number}`, scheme: scheme.id, operation: 'feedback', fade };
    const pins = this.receiver.pinCase?.(fade.reported) ?? {};
    const needsSnr =
      'snrDb' in scheme.parameters.shape && !isDeclared({ ...head, request: { ...this.fields, channel } });
    const fields = { ...(needsSnr && { snrDb: this.snrsDb[0] }), ...this.fields };
    const pinned = { ...head, request: { ...fields, ...pins, channel } };
    if (Object.keys(pins).length > 0 && isDeclared(pinned)) {
      return { ...pinned, receiver: scheme.receiver({ ...parameters[0], ...pins }, size) };
    }
    return { ...head, request: { ...fields, channel }, receiver: this.receiver };
  }

  /** An answer that beats the reference counts as its equal, so that it cannot pay for a loss elsewhere. */
  cost({ fade, receiver }: ChannelQuestion, reply: Reply): Cost {
    const serOf = (precoder: Precoder, point: number): number => {
      const { symbolErrors, symbols } = this.simulation.measure(fade, precoder, point);
      return symbolErrors / symbols;
    };
    const reference = receiver.report(fade.reported).precoder;
    const sent = this.read(fade, receiver, reference, reply);
    if (typeof sent === 'string') {
      return { excess: this.snrsDb.map((_, point) => 1 - serOf(reference, point)), isBeyondLimit: true, fault: sent };
    }
    const own = serOf(sent.precoder, 0);
    if (own <= serOf(reference, 0) * (1 + ROUNDING)) return { excess: [0], isBeyondLimit: false };
    // A right answer, such as the other side of a tie or another local optimum, is charged no more than its tolerance.
    const tolerated = scaled(reference, Math.sqrt(1 - this.tolerance.score));
    const charged = sent.isRight && own > serOf(tolerated, 0) ? tolerated : sent.precoder;
    return {
      excess: this.snrsDb.map((_, point) => Math.max(0, serOf(charged, point) - serOf(reference, point))),
      isBeyondLimit: serOf(charged, 0) > serOf(reference, this.snrsDb.length) * (1 + ROUNDING),
    };
  }

  private read(fade: Fade, receiver: Receiver, reference: Precoder, reply: Reply): Sent | string {
    if (reply.kind !== 'response') return reply.message;
    const { simulation, transmitter, tolerance } = this;
    const trial = { plan: simulation.plan, receiver, transmitter, channel: fade.reported, reference };
    let sent: Sent | undefined;
    const rejection = rejectionOf(() => {
      sent = sentPrecoder(trial, reply.response, tolerance);
    });
    return sent ?? rejection?.reason ?? '';
  }
}
