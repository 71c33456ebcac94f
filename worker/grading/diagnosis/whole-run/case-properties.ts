// What can be said of a case: its setting, its channel, its flags and the answer that it expects.

import { isRecord } from '../../../formats/json/json-array.ts';
import { isComplexArray } from '../../../scheme-kit/replay-mistakes.ts';
import type { Values } from '../../../scheme-kit/scheme.ts';
import { leavesOf } from '../levels.ts';
import type { Sample } from './sample.ts';
import type { Property, Value } from './separate.ts';

type Properties = Property<Sample>[];

/** A property of the right feedback. A search that fails just where this has some value may never report that value. */
export interface IndexProperty extends Property<Sample> {
  reportedBy(sample: Sample): Value;
}

function parameter({ trial }: Sample, name: string): unknown {
  const { size, parameters } = trial();
  return { ...size, ...parameters }[name];
}

function numberOf(sample: Sample, name: string): number {
  return Number(parameter(sample, name));
}

/** The feedback that a receiver should have reported, or that a transmitter was given. */
function rightFeedback({ operation, expected, trial }: Sample): Values {
  const feedback = operation === 'precoder' ? trial().feedback : (expected ?? trial().reference()).feedback;
  return isRecord(feedback) ? feedback : {};
}

function rankOf(sample: Sample): number | undefined {
  const { codewords } = sample.trial().request;
  if (isComplexArray(codewords)) return codewords.shape[2] ?? 1;
  const rank = parameter(sample, 'streams') ?? rightFeedback(sample).streams;
  return typeof rank === 'number' ? rank : undefined;
}

function namesIn(samples: readonly Sample[], valuesOf: (sample: Sample) => Values): string[] {
  return [...new Set(samples.flatMap((sample) => Object.keys(valuesOf(sample))))];
}

function fact(name: string, opposite: string | undefined, holds: (sample: Sample) => boolean): Property<Sample> {
  return { name, opposite, read: holds };
}

function parameterProperty(name: string): Property<Sample> {
  return {
    name,
    isOptional: true,
    reluctance: 2,
    read(sample) {
      const value = parameter(sample, name);
      if (value === undefined || typeof value === 'number') return value;
      return typeof value === 'object' ? 'given' : String(value);
    },
    say: (relation, value) => (value === 'given' ? `${name} is given` : `${name} ${relation} ${value}`),
  };
}

const ANTENNAS = { nr: 'Nr', nt: 'Nt' };

/** What code can branch on, so that a mistake may be confined to it. */
export function settingFamilies(samples: readonly Sample[]): Properties[] {
  const parameters = namesIn(samples, ({ trial }) => ({ subcarriers: 0, ...trial().parameters }));
  const difference = (sample: Sample): number => numberOf(sample, 'nr') - numberOf(sample, 'nt');
  const sizes: Properties = [
    ...Object.entries(ANTENNAS).map(([field, name]) => ({ name, read: parameterProperty(field).read })),
    {
      name: 'the rank',
      read: rankOf,
      say: (relation, value) => `the rank ${relation === '=' ? 'is' : relation} ${value}`,
    },
    ...parameters.filter((name) => name !== 'streams' && name !== 'channel').map(parameterProperty),
  ];
  const relations: Properties = [
    fact('Nr > Nt', 'Nr ≤ Nt', (sample) => difference(sample) > 0),
    fact('Nr < Nt', 'Nr ≥ Nt', (sample) => difference(sample) < 0),
    fact('Nr = Nt', 'Nr ≠ Nt', (sample) => difference(sample) === 0),
    { ...fact('Nt is odd', 'Nt is even', (sample) => numberOf(sample, 'nt') % 2 === 1), reluctance: 5 },
    { ...fact('Nt is no power of 2', undefined, (sample) => Math.log2(numberOf(sample, 'nt')) % 1 > 0), reluctance: 5 },
    fact('the rank is below Nr', undefined, (sample) => Number(rankOf(sample)) < numberOf(sample, 'nr')),
    fact('the rank equals Nt', 'the rank is below Nt', (sample) => rankOf(sample) === numberOf(sample, 'nt')),
    fact(
      'the receiver chooses the rank',
      'the request gives the rank',
      (sample) => rankOf(sample) !== undefined && parameter(sample, 'streams') === undefined,
    ),
    ...parameters.flatMap((name) => {
      const piece = /^(subband|cluster)Size$/.exec(name)?.[1];
      if (!piece) return [];
      const pieces = (sample: Sample): number => numberOf(sample, 'subcarriers') / numberOf(sample, name);
      return [
        fact(`the last ${piece} is short`, undefined, (sample) => pieces(sample) % 1 > 0),
        fact(`there are several ${piece}s`, undefined, (sample) => pieces(sample) > 1),
      ];
    }),
  ];
  return [sizes, relations];
}

/** A fact about H, or false without one. */
function channelFact(
  name: string,
  holds: (magnitudes: Float64Array, shape: readonly number[], im: Float64Array) => boolean,
  opposite?: string,
): Property<Sample> {
  return fact(name, opposite, ({ trial }) => {
    const { channel } = trial().request;
    return (
      isComplexArray(channel) &&
      holds(
        channel.re.map((re, k) => Math.hypot(re, channel.im[k])),
        channel.shape,
        channel.im,
      )
    );
  });
}

/** Whether all entries with some position along an axis are zero. Axis 1 is the last. */
function hasZeroSlice(axis: number): (magnitudes: Float64Array, shape: readonly number[]) => boolean {
  return (magnitudes, shape) => {
    const step = shape.slice(shape.length - axis + 1).reduce((product, length) => product * length, 1);
    const length = shape.at(-axis) ?? 0;
    const live = new Set<number>();
    for (const [k, magnitude] of magnitudes.entries()) if (magnitude > 0) live.add(Math.floor(k / step) % length);
    return live.size < length;
  };
}

const CHANNEL: Properties = [
  channelFact('H is zero', (magnitudes) => magnitudes.every((x) => x === 0)),
  channelFact('H has an entry that is zero', (magnitudes) => magnitudes.includes(0)),
  channelFact('H has a zero column', hasZeroSlice(1)),
  channelFact('H has a zero row', hasZeroSlice(2)),
  channelFact('a subcarrier is zero', hasZeroSlice(3)),
  channelFact('H is real', (_, __, im) => im.every((y) => y === 0), 'H is not real'),
  {
    name: "H's largest entry",
    read({ trial }) {
      const { channel } = trial().request;
      if (!isComplexArray(channel)) return undefined;
      const largest = channel.re.reduce((most, re, k) => Math.max(most, Math.abs(re), Math.abs(channel.im[k])), 0);
      return largest > 0 ? Math.round(Math.log10(largest)) : undefined;
    },
    say: (relation, value) => `the order of magnitude of H ${relation === '=' ? 'is' : relation} 10^${value}`,
  },
  {
    name: 'the lead of the best codeword',
    read: ({ expected }) =>
      typeof expected?.margin === 'number' && expected.margin > 0
        ? 100 * 2 ** Math.ceil(Math.log2(expected.margin))
        : undefined,
    say: (relation, value) =>
      `the best codeword leads the next by ${relation === '≤' ? 'at most' : `${relation} about`} ${Number(Number.parseFloat(value).toPrecision(3))} %`,
  },
];

function wholeNumber(value: unknown): number | undefined {
  const numbers = leavesOf(value).map((leaf) => leaf.value);
  return numbers.length > 0 && numbers.every(Number.isInteger) ? numbers.reduce((a, b) => Math.max(a, b)) : undefined;
}

function indexProperties(samples: readonly Sample[]): IndexProperty[] {
  return namesIn(samples, rightFeedback).flatMap((field) => {
    const isList = samples.some((sample) => leavesOf(rightFeedback(sample)[field]).length > 1);
    if (field === 'bytes' || field === 'pmi') return [];
    const name = isList ? `the highest of ${field}` : field;
    return {
      name,
      read: (sample) => wholeNumber(rightFeedback(sample)[field]),
      reportedBy: ({ trial }) => wholeNumber(trial().feedback?.[field]),
      say: (relation, value) =>
        `${name} ${samples[0].operation === 'precoder' ? relation : relation === '=' ? 'should be' : `should be ${relation}`} ${value}`,
    };
  });
}

/** A wrong entry fails where it is the best, and also where it is reported though it is not. */
function reportedProperties(indices: readonly IndexProperty[]): Properties {
  return indices.map(({ name, reportedBy }) => ({
    name,
    read: (sample) => (sample.operation === 'feedback' ? reportedBy(sample) : undefined),
    say: (relation, value) => `it reports ${name} ${relation} ${value}`,
    isOutcome: true,
    reluctance: 5,
  }));
}

/** Everything else. No code branches on these, but its faults show only there. */
export function circumstanceFamilies(samples: readonly Sample[]): Properties[] {
  const indices = indexProperties(samples);
  const flags = [...new Set(samples.flatMap((sample) => sample.flags ?? []))];
  return [
    [...indices, ...reportedProperties(indices)],
    CHANNEL,
    // A flag says how a case was made, which is further from the code than its sizes are.
    flags.map((flag) => ({
      ...fact(`the case has the flag ${flag}`, undefined, (sample) => sample.flags?.includes(flag) ?? false),
      reluctance: 5,
    })),
  ];
}
