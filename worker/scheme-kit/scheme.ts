import type { z } from 'zod';
import type { Random } from '../link/random.ts';
import type { Matrix, Stack } from '../math/matrix.ts';
import type { FeatureUses } from './features.ts';
import type { LinkModel } from './link-model.ts';
import type { Space, TableSearch } from './space.ts';
import type { StoredSize } from './stored-codebooks.ts';
import type { Tolerance } from './tolerance.ts';

/** The transmitter side is told `nr` and `subcarriers` only if the caller gave them. */
export interface TransmitterSize {
  readonly nt: number;
  readonly nr?: number;
  readonly subcarriers?: number;
}

export interface ChannelSize extends TransmitterSize {
  readonly nr: number;
}

/** Nt × Ns, or one such page a subcarrier. */
export type Precoder = Matrix | Stack;

/** One number, or one a subcarrier. */
export type Gain = number | readonly number[];

/** What the receiver makes of one channel. `details` become further fields of the response. */
export interface Report<Feedback = unknown, Details = object> {
  readonly feedback: Feedback;
  /** The size of `feedback` in bits; null if it is not quantised. */
  readonly feedbackBits: number | null;
  readonly precoder: Precoder;
  readonly details: Details;
}

/** Someone else's answer. Its precoder has the right axes and agrees with its feedback, or was built from it. */
export interface Answer<Feedback = unknown, Details = object> {
  readonly feedback?: Feedback;
  readonly feedbackBits?: number | null;
  readonly precoder: Precoder;
  readonly details: Partial<Details>;
}

/** Throws a `Rejection` unless `actual` is the precoder `expected`, up to what the scheme leaves free. */
export type PrecoderCheck = (expected: Precoder, actual: Precoder, tolerance: Tolerance) => void;

export interface Transmitter<Feedback = unknown> {
  /** Throws an `InputError` for feedback that means nothing, such as an index out of range. */
  precoder(feedback: Feedback): Precoder;
  /** A warning for feedback that is valid, but probably not what was meant. */
  doubt?(feedback: Feedback): string | undefined;
  /** By default, each column may be turned by a phase of its own. */
  readonly checkPrecoder?: PrecoderCheck;
  /** Replaces `checkPrecoder` where what is left free depends on the feedback, as with singular values that tie. */
  checkAgainstFeedback?(feedback: Feedback, actual: Precoder, tolerance: Tolerance): void;
}

/** One field of many channels' answers, row-major, with the channels along its first axis. */
export interface Column {
  readonly shape: readonly number[];
  readonly re: Float64Array | Int32Array;
  readonly im?: Float64Array;
  /** Where the channels' last axes differ in length: how much of it each uses. The rest is ignored. */
  readonly lengths?: Int32Array;
}

/** What `report` and `gain` would say of many channels. A field that is left out here is taken from `report`. */
export interface BatchReport {
  /** A page for each page of the channels. It may be a getter, since many callers do not read it. */
  readonly precoders: Stack;
  /** One for each page of the channels. */
  readonly gains: Float64Array;
  /** Where the rank is chosen: how many of the columns of `precoders` each channel uses. */
  readonly ranks?: Int32Array;
  /** Needed only where it differs between channels. */
  readonly feedbackBits?: Int32Array;
  feedback?(): Record<string, Column>;
  details?(): Record<string, Column>;
}

/** A `channel` has one page a subcarrier; a narrowband scheme gets one page and may treat it as a matrix. */
export interface Receiver<Feedback = unknown, Details = object> {
  report(channel: Stack): Report<Feedback, Details>;
  /** The response's `gain`, for any precoder. */
  gain(channel: Stack, precoder: Precoder): Gain;
  /**
   * Judges the answer against the scheme's definition, `feedbackBits` and `details` included where they are given.
   * Returns its loss in dB, or throws a `Rejection`.
   */
  judge(channel: Stack, answer: Answer<Feedback, Details>, tolerance: Tolerance): number;
  /** For a search whose feedback is one index: every index's score, higher being better; −∞ if it is barred. */
  scores?(channel: Stack): Float64Array;
  /** Further request fields that make the channel a fair test case, or undefined if nothing can. */
  pinCase?(channel: Stack): Record<string, unknown> | undefined;
  /** Optional, for speed: many channels, one after another in the stack. The next call may reuse the storage. */
  batch?(channels: Stack): BatchReport;
}

/** Rough multiply-add counts, known before any work starts. */
export interface Cost {
  /** Once a request, such as building a codebook. */
  readonly setup: number;
  readonly perChannel: number;
  /** The mean over Rayleigh channels, where that is far below the worst case. A simulation meets only those. */
  readonly perRandomChannel?: number;
}

export interface Codebook {
  readonly codewords: Stack;
  /** The distance in which the codebook was designed. */
  readonly distance: 'chordal' | 'euclidean';
  /** How someone else's codeword is compared; by default, each column may be turned by a phase. */
  readonly check?: PrecoderCheck;
  /** Further fields of the response. */
  readonly details?: Record<string, unknown>;
}

/** A typical configuration. */
export interface Sample extends ChannelSize {
  readonly parameters: Readonly<Record<string, unknown>>;
}

export type Fields<Output> = z.ZodObject & z.ZodType<Output>;

/** An operation that only some schemes have: `encode`, `detect`, `constellation`. */
export interface Operation<Request = unknown, Response = object> {
  readonly summary: string;
  readonly request: Fields<Request>;
  readonly response: Fields<Response>;
  readonly example: Readonly<Record<string, unknown>>;
  /** A setting's `parameters` are the whole request. */
  readonly space?: Space;
  cost(request: Request): number;
  run(request: Request): Response;
  /** Throws a `Rejection` for a wrong field, or if the answer lacks the operation's main result. */
  judge(request: Request, answer: Partial<Response>, tolerance: Tolerance): void;
}

/** The reports that one request allows. The grader gets their precoders from the transmitter, and measures the rates. */
export interface LegalReports<Feedback = unknown, Details = object> {
  /** In rising order; only one if the request fixes the rank. */
  readonly ranks: readonly number[];
  /**
   * Throws a `Rejection` that names the rule broken, unless a receiver may send this report and `feedbackBits` and
   * `details` describe it. The transmitter has already taken the feedback, if there is any. Returns the feedback, or
   * for a bare precoder the feedback that it stands for, if that can be told.
   */
  check(channel: Stack, answer: Answer<Feedback, Details>, tolerance: Tolerance): Feedback | undefined;
  /** The report of this rank with the highest MMSE sum rate, or the best that the scheme's search finds. */
  best(channel: Stack, rank: number, snrDb: number): Feedback;
  /** A report of this rank that ignores the channel. */
  random(rank: number, random: Random): Feedback;
}

export type Variant = readonly [parameter: string, value: string | number | boolean];

/**
 * What a scheme offers if its standard fixes what a report means, and leaves the receiver free to choose one. The suite
 * measures the loss inside the scheme's `space`, as near to its first sample as the capabilities allow.
 */
export interface FreeChoice<Parameters = Record<string, unknown>, Feedback = unknown, Details = object> {
  /** Set where no search is exact. The choice is then free under either rule, and `Receiver.judge` is not asked. */
  readonly isAlwaysFree?: boolean;
  /** Fields of the feedback that number a table's entries. The suite names the values that a receiver never uses. */
  readonly indexFields?: readonly string[];
  /** Set where some entries radiate less than others, so that a random report is a low bar. */
  readonly hasWeakEntries?: boolean;
  /** Parameters that change what a receiver searches. The suite measures the loss once more with each that the scheme has. */
  readonly variants?: readonly Variant[];
  reports(parameters: Parameters, size: ChannelSize): LegalReports<Feedback, Details>;
}

/** Everything about one scheme. The routes, the command, the page, the simulator and the suite all derive from it. */
export interface Scheme<Parameters = Record<string, unknown>, Feedback = unknown, Details = object> {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly source: string;
  /**
   * Whether one channel is [subcarrier][Nr][Nt] rather than [Nr][Nt]. It is `optional` where that holds only if the
   * request says so: by `axes`, by `subcarriers`, or by parameters for which `impliesSubcarriers` is true.
   */
  readonly wideband?: 'always' | 'optional';
  readonly parameters: Fields<Parameters>;
  readonly feedback: Fields<Feedback>;
  readonly details: Fields<Details>;
  /** A `feedback` request that works. */
  readonly example: Readonly<Record<string, unknown>>;
  /** The fresh cases of vector version 1 go round these, so a scheme of that version never changes them. */
  readonly samples: readonly Sample[];
  /** Every setting that the suite should try. */
  readonly space?: Space;
  /** The parameters that `compare` tries, from few bits to many. By default it varies `bits`, if there is such a one. */
  readonly tradeOffs?: readonly Values[];
  readonly features?: FeatureUses;
  readonly operations?: Readonly<Record<string, Operation>>;
  /** Known mistakes of its own. Those that any scheme with such fields can have are in grading/diagnosis. */
  readonly mistakes?: readonly Mistake[];
  readonly mixedField?: MixedField;
  readonly freeChoice?: FreeChoice<Parameters, Feedback, Details>;
  /** The tables that code may hold a wrong copy of. Each entry gets a `feedback` case; only ever append. */
  tables?(): TableSearch[];
  storedSizes?(): StoredSize[];
  impliesSubcarriers?(parameters: Parameters): boolean;
  /** Defaults that depend on the size or on other parameters, where they apply. */
  defaults?(parameters: Parameters, size: TransmitterSize): Partial<Parameters>;
  /** Cheap, and called before `receiver`, `transmitter` and `codebook`. */
  cost(parameters: Parameters, size: ChannelSize): Cost;
  /** This and the next two throw an `InputError` for parameters that cannot work. */
  receiver(parameters: Parameters, size: ChannelSize): Receiver<Feedback, Details>;
  transmitter(parameters: Parameters, size: TransmitterSize): Transmitter<Feedback>;
  codebook?(parameters: Parameters, size: TransmitterSize): Codebook;
  link(parameters: Parameters, size: ChannelSize): LinkModel;
}

/** Checks a scheme's parts against each other, then forgets their types so that the registry can hold it. */
export function defineScheme<Parameters extends Record<string, unknown>, Feedback, Details extends object>(
  scheme: Scheme<Parameters, Feedback, Details>,
): Scheme {
  return scheme;
}

export function defineOperation<Request, Response extends object>(operation: Operation<Request, Response>): Operation {
  return operation;
}

/** Fields of a request or an answer. Complex arrays are decoded; all else is as it was sent, and may be anything. */
export type Values = Readonly<Record<string, unknown>>;

/**
 * Whether code with the mistake would have given the answer. It is `anything` where there is no telling what such code
 * answers, and undefined where the mistake has no bearing.
 */
export type Fit = boolean | 'anything' | undefined;

/** One answer on one channel, and the means to grade it again. */
export interface Trial {
  readonly scheme: Scheme;
  readonly operation: string;
  readonly request: Values;
  /** The request's parameters, with their defaults. */
  readonly parameters: Values;
  /** Missing for the operations that only some schemes have. */
  readonly size?: TransmitterSize;
  /** Empty for a refusal. Side fields such as `gain` are left out if the main result is wrong by itself. */
  readonly response: Values;
  /** The feedback in play: the answer's, or for `precoder` the request's. */
  readonly feedback?: Values;
  readonly hasPassed: boolean;
  readonly tolerance: Tolerance;
  /** Grades again with these fields replaced. A refusal fits exactly if the request has become invalid. */
  regrade(changes: { readonly scheme?: Scheme; readonly request?: Values; readonly response?: Values }): Fit;
  /** The reference's answer, decoded. */
  reference(): Values;
  /** For the `feedback` of a search over one index: every index's score. */
  scores(): Float64Array | undefined;
  /** The scheme's codebook, at the rank that this feedback names; by default, the feedback in play. */
  table(feedback?: Values): Stack | undefined;
  /** What the transmitter makes of any feedback; undefined if it refuses it. */
  precoderOf(feedback: Values): Stack | undefined;
}

/** A known way to get a scheme wrong. */
export interface Mistake {
  /** Public, and shared by the variants of one mistake. */
  readonly id: string;
  /** Completes "the failures fit …", and tells variants apart. */
  readonly name: string;
  /** Where to look in the code. */
  readonly advice: string;
  fits(trial: Trial): Fit;
  /** −log₂ of the chance that a wrong answer fits, where that is likelier than a guess at the whole feedback. */
  evidenceBits?(trial: Trial): number | undefined;
  /** Whether a rival that fits the same answers says it better. */
  yieldsTo?(rival: Mistake): boolean;
}

/** What one number of the feedback stands for. */
export interface Level {
  /** How many values it can take. */
  readonly count: number;
  readonly kind?: string;
  readonly stream?: number;
  /** Completes "only where it …" for the upper half of the values. */
  readonly upperHalf?: string;
}

/** For a scheme that lists several kinds of number in one field. A diagnosis finds out about other fields by itself. */
export interface MixedField {
  readonly name: string;
  readonly kinds: readonly string[];
  /** The feedback in play, with this field and without any that repeats it. */
  spelledOut(trial: Trial): Values | undefined;
  /** The numbers of one innermost list. */
  levels(trial: Trial): readonly Level[];
}
