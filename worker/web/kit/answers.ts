/** The parts of the API's answers that the page shows. /openapi.json describes them in full. */

import type { Axis } from '../../operations/axes.ts';

export type Fields = Readonly<Record<string, unknown>>;

export interface FieldSchema {
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly enum?: readonly unknown[];
  readonly default?: unknown;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly 'x-complex'?: boolean;
}

export interface ObjectSchema {
  readonly properties?: Readonly<Record<string, FieldSchema>>;
  readonly required?: readonly string[];
}

export type Choice = 'reference' | 'free';

export interface SchemeEntry {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly source: string;
  readonly operations: readonly string[];
  readonly wideband: 'never' | 'optional' | 'always';
  readonly parameters: ObjectSchema;
  readonly feedback: ObjectSchema;
  readonly choices: readonly Choice[];
  readonly example: Fields;
}

export interface Size {
  readonly nr: number;
  readonly nt: number;
  readonly subcarriers?: number;
}

export interface ComplexMatrix {
  readonly re: readonly (readonly number[])[];
  readonly im: readonly (readonly number[])[];
}

export interface ComplexStack {
  readonly re: readonly ComplexMatrix['re'][];
  readonly im: readonly ComplexMatrix['im'][];
}

export interface ChannelResult {
  readonly feedback: Fields;
  readonly feedbackBits: number | null;
  readonly gain: number | readonly number[];
  readonly precoder: ComplexMatrix | ComplexStack;
}

export type FeedbackAnswer = Size & { readonly warnings?: readonly string[] } & (
    | ChannelResult
    | { readonly batchShape: readonly number[]; readonly results: readonly ChannelResult[] }
  );

export interface Inspection extends Size {
  readonly fileFormat?: string;
  readonly variable?: string;
  readonly variables?: readonly { readonly name: string; readonly holds: string }[];
  readonly shape: readonly number[];
  readonly axes: readonly Axis[];
  readonly count: number;
  readonly meanPowerDb: number | null;
  readonly warnings?: readonly string[];
  /** The first channel, as a batch of one. */
  readonly channel?: Readonly<Record<'re' | 'im', readonly (ComplexMatrix | ComplexStack)['re'][]>>;
}

export interface Loss {
  readonly sgcs: number;
  readonly feedbackBits: number | null;
  readonly lossDb: number | null;
}

export interface Verdict {
  readonly verdict: 'pass' | 'fail';
  readonly reason: string;
  readonly kind?: 'illegal' | 'suboptimal';
  readonly lossDb: number | null;
  readonly expected?: unknown;
  readonly actual?: unknown;
  readonly diagnosis?: readonly { readonly mistake: string; readonly explanation: string }[];
}
