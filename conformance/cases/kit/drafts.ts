import { toComplexJson } from '../../../worker/formats/json/json-array.ts';
import type { Random } from '../../../worker/link/random.ts';
import { adjoint, asArray, type Matrix, multiply, scaled, zeros } from '../../../worker/math/matrix.ts';
import { type Body, startReading } from '../../../worker/operations/context.ts';
import { evaluate } from '../../../worker/operations/evaluate.ts';
import { LOCAL_LIMITS } from '../../../worker/operations/limits.ts';
import { readComplex } from '../../../worker/operations/read-fields.ts';
import type { ChannelSize } from '../../../worker/scheme-kit/scheme.ts';
import { findScheme } from '../../../worker/schemes/registry.ts';
import { drawChannel, gridJson } from '../../suite/vectors/channels.ts';
import { degenerateChannels } from '../../suite/vectors/degenerate.ts';
import { type Draft, forever, type Group } from './group.ts';

/** The reference's answer, for choosing drafts that reach a given branch. */
export function answerOf(scheme: string, operation: string, request: Body): Record<string, unknown> {
  return evaluate(findScheme(scheme), operation, request, { limits: LOCAL_LIMITS });
}

export function sizeName({ nr, nt }: ChannelSize): string {
  return `${nr}x${nt}`;
}

export function randomRequest(random: Random, size: ChannelSize, parameters: Body): Body {
  return { ...parameters, channel: gridJson(drawChannel(random, size)) };
}

/** Rayleigh channels of one size. */
export function randomGroup(
  scheme: string,
  name: string,
  size: ChannelSize,
  parameters: Body,
  count: number,
  flags: readonly string[] = [],
): Group {
  return {
    scheme,
    operation: 'feedback',
    name: `${sizeName(size)}-${name}`,
    origin: 'generated',
    flags: ['complex', ...(size.nr === size.nt ? [] : ['non-square']), ...flags],
    count,
    drafts: (random) => forever(() => ({ request: randomRequest(random, size, parameters) })),
  };
}

export function degenerateGroup(scheme: string, name: string, size: ChannelSize, parameters: Body): Group {
  return {
    scheme,
    operation: 'feedback',
    name: `${sizeName(size)}-${name}-degenerate`,
    origin: 'generated',
    flags: [],
    drafts: (random) =>
      degenerateChannels(random, size).map(([flag, H]) => ({
        request: { ...parameters, channel: gridJson(H) },
        flags: [flag],
      })),
  };
}

/** For a scheme without `snrDb`: scales that single precision can hold, and scales that only double can. */
export function scaleGroups(scheme: string, name: string, size: ChannelSize, parameters: Body): Group[] {
  const group = (suffix: string, factors: number[], precisions: Group['precisions']): Group => ({
    scheme,
    operation: 'feedback',
    name: `${sizeName(size)}-${name}-${suffix}`,
    origin: 'generated',
    flags: ['scale'],
    precisions,
    drafts: (random) =>
      factors.map((factor): Draft => {
        const { re, im } = readComplex(gridJson(drawChannel(random, size)), 'channel', startReading({}));
        const H = scaled({ rows: size.nr, cols: size.nt, re, im }, factor);
        return { request: { ...parameters, channel: toComplexJson(asArray(H)) } };
      }),
  });
  return [
    group('scaled', [2 ** -22, 2 ** 22], ['double', 'single']),
    group('extreme', [2 ** -495, 2 ** 495], ['double']),
  ];
}

/** The transmitter side of the reference's own feedback on Rayleigh channels. */
export function precoderGroup(scheme: string, name: string, size: ChannelSize, parameters: Body, count: number): Group {
  const draw = (random: Random): Draft => {
    const { feedback } = answerOf(scheme, 'feedback', randomRequest(random, size, parameters));
    const short = JSON.stringify(feedback, (_, value) =>
      typeof value === 'number' ? Number(value.toFixed(12)) : value,
    );
    return { request: { ...parameters, ...size, feedback: JSON.parse(short) } };
  };
  return {
    scheme,
    operation: 'precoder',
    name: `${sizeName(size)}-${name}`,
    origin: 'generated',
    flags: ['transmitter'],
    count,
    drafts: (random) => forever(() => draw(random)),
  };
}

/** For each index of a search, a channel on which that index wins by more than any tolerance. */
export function everyCodewordGroup(scheme: string, name: string, size: ChannelSize, parameters: Body): Group {
  function* drafts(random: Random): Iterable<Draft> {
    const { codewords } = answerOf(scheme, 'codebook', { ...parameters, nt: size.nt });
    const { shape, re, im } = readComplex(codewords, 'codewords', startReading({}));
    const [count, rows, cols] = shape;
    for (let index = 0; index < count; index++) {
      const part = (values: Float64Array): Float64Array =>
        values.subarray(index * rows * cols, (index + 1) * rows * cols);
      yield { request: winningRequest(random, index, { rows, cols, re: part(re), im: part(im) }) };
    }
  }
  function winningRequest(random: Random, index: number, codeword: Matrix): Body {
    for (let attempt = 0; attempt < 2000; attempt++) {
      const H = multiply(random.fillComplexNormal(zeros(size.nr, codeword.cols), 3), adjoint(codeword));
      const noise = random.fillComplexNormal(zeros(size.nr, size.nt), 0.05);
      const channel = gridJson({
        ...H,
        re: H.re.map((x, k) => x + noise.re[k]),
        im: H.im.map((y, k) => y + noise.im[k]),
      });
      const scores = answerOf(scheme, 'feedback', { ...parameters, channel, scores: true }).scores as number[];
      if (scores.every((score, k) => k === index || score < scores[index] - 0.0125 * Math.abs(scores[index]))) {
        return { ...parameters, channel };
      }
    }
    throw new Error(`No channel was found on which codeword ${index} of ${scheme} ${name} clearly wins.`);
  }
  const id = `${sizeName(size)}-${name}-every-codeword`;
  return { scheme, operation: 'feedback', name: id, origin: 'generated', flags: ['every-codeword', 'complex'], drafts };
}

/** The transmitter side of each index in turn. */
export function everyIndexGroup(scheme: string, name: string, request: Body, count: number): Group {
  const drafts = (): Draft[] =>
    Array.from({ length: count }, (_, index) => ({ request: { ...request, feedback: { index } } }));
  return { scheme, operation: 'precoder', name, origin: 'generated', flags: ['transmitter', 'every-codeword'], drafts };
}
