// The library's public types. They import nothing, so that a consumer needs no other package's types.

/** A request's or an answer's fields, as in the HTTP API. */
export type Fields = { readonly [name: string]: unknown };

/** What a call accepts for `T`. TypeScript lets no `interface` stand for open `Fields`, so any object may. */
export type Given<T> =
  T | (object & { [Name in keyof T as string extends Name ? never : Name]: T[Name] extends Fields ? object : T[Name] });

export type Precision = 'double' | 'single' | 'fixed16';

/** Whether a standard's receiver must choose as the reference does, or may send any legal report. */
export type Choice = 'reference' | 'free';

/** A `suboptimal` answer is one that a receiver may send, but not the one due. Any other fault is `illegal`. */
export type FailureKind = 'illegal' | 'suboptimal';

export type Nested = number | Nested[];

export interface Complex {
  re: Nested;
  im: Nested;
}

export interface SchemeDescription extends Fields {
  id: string;
  title: string;
  summary: string;
  source: string;
  operations: string[];
  /** The rules by which `verify` can judge a report. */
  choices: ('reference' | 'free')[];
  /** A JSON Schema. */
  parameters: Fields;
  /** A `feedback` request that works. */
  example: Fields;
}

/** The scheme's parameters sit beside the channel. */
export interface ChannelRequest extends Fields {
  /** `{re, im}`, or nested lists of numbers or of strings such as "1-2j". */
  readonly channel: unknown;
}

export interface AnswerHead extends Fields {
  scheme: string;
  nr: number;
  nt: number;
  subcarriers?: number;
  warnings?: string[];
}

export interface ChannelResult extends Fields {
  feedback: Fields;
  /** Null if the feedback is not quantised. */
  feedbackBits: number | null;
  /** Nt × Ns; with subcarriers, [subcarrier][Nt][Ns]. */
  precoder: Complex;
  /** With subcarriers, one for each. */
  gain: number | number[];
}

export interface BatchAnswer extends AnswerHead {
  /** Empty for a single channel. */
  batchShape: number[];
  /** Flat, in row-major order. */
  results: ChannelResult[];
}

export interface PrecoderRequest extends Fields {
  readonly nt: number;
  readonly feedback: Fields;
}

export interface PrecoderAnswer extends Fields {
  precoder: Complex;
}

export interface VerifyRequest {
  /** `feedback` by default. */
  readonly operation?: string;
  readonly request: Fields;
  readonly response: object;
  /** `double` by default. */
  readonly precision?: Precision;
  /** `reference` by default. */
  readonly choice?: Choice;
}

export interface Verdict {
  verdict: 'pass' | 'fail';
  reason: string;
  /** Null if it is infinite or not defined. */
  lossDb: number | null;
  kind?: FailureKind;
  field?: string;
  expected?: unknown;
  actual?: unknown;
  diagnosis: { mistake: string; explanation: string }[];
}

export interface SimulationPoint extends Fields {
  snrDb: number;
  ser: number;
  serInterval: [low: number, high: number];
  serReliable: boolean;
  ber: number;
  berInterval: [low: number, high: number];
  berReliable: boolean;
  /** In bit/s/Hz. */
  capacity: number;
}

export interface SimulationAnswer extends AnswerHead {
  engine: 'semi-analytic' | 'monte-carlo';
  seed: number;
  first: number;
  count: number;
  points: SimulationPoint[];
}

export interface VectorCase {
  id: string;
  scheme: string;
  operation: string;
  request: Fields;
  expected: Fields;
  precisions: Precision[];
  origin: 'paper' | 'analytic' | 'generated';
  flags: string[];
  /** The version of the set that added the case; by default 1. */
  since?: number;
  /** Only for an implementation that declares all of these. */
  features?: string[];
}

/** One case, as an implementation is asked it. */
export interface Question {
  readonly id: string;
  readonly scheme: string;
  readonly operation: string;
  readonly request: Fields;
}

/** A function returns the response, or undefined for what it does not support, and throws to refuse. */
export type Implementation =
  | ((question: Question) => unknown)
  | { readonly url: string; readonly headers?: readonly string[]; readonly timeoutSeconds?: number }
  | { readonly exec: string; readonly timeoutSeconds?: number }
  | { readonly answers: string };

/** Each is the option of `beamcheck run` that has its name. */
export interface SuiteOptions {
  /** What a function implements, or what the export for a file of answers was given. Others declare their own. */
  readonly capabilities?: object;
  readonly filters?: readonly string[];
  readonly excludes?: readonly string[];
  readonly excludeFlags?: readonly string[];
  readonly choice?: Choice;
  /** The channels on which the loss of a free choice is measured. */
  readonly channelModel?: {
    readonly model?: string;
    readonly array?: string;
    readonly correlation?: string;
    readonly steering?: string;
    readonly subcarrierSpacingHz?: number;
    readonly delaySpreadSeconds?: number;
  };
  readonly precision?: Precision;
  readonly vectorVersion?: number | string;
  readonly fresh?: number;
  readonly seed?: number;
  /** Ids and patterns. */
  readonly knownFailures?: readonly string[];
  readonly maxLossDb?: number;
  readonly minChannels?: number;
  readonly maxChannels?: number;
}

export interface SuiteResult extends Fields {
  id: string;
  status: 'passed' | 'failed' | 'unsupported' | 'inconclusive' | 'error';
  reason?: string;
  kind?: FailureKind;
  field?: string;
  lossDb?: number | null;
  /** For a loss check: the 95 % bounds on `lossDb`. */
  lossIntervalDb?: [low: number | null, high: number | null];
}

/** What `beamcheck run --json` writes; vectors/schemas/report.schema.json describes every field. */
export interface SuiteReport extends Fields {
  verdict: 'conforms' | 'does-not-conform' | 'inconclusive';
  summary: { passed: number; failed: number; unsupported: number; inconclusive: number; errors: number };
  diagnosis: { summary: string; failures: number; mistakes: { mistake: string; explanation: string }[] }[];
  notCovered: string[];
  notes: string[];
  results: SuiteResult[];
}
