import type { Fields, SchemeEntry, Size } from './answers.ts';
import { describeValue, shortened } from './format.ts';

/** A scheme with its parameters. */
export interface Setting {
  readonly scheme: SchemeEntry;
  readonly parameters: Fields;
}

/** A setting on one channel: what the panels show. */
export interface Selection extends Setting {
  readonly size: Size;
  /** The request fields that give this one channel. */
  readonly channelFields: Fields;
}

export function sameSetting(a: Setting, b: Setting): boolean {
  return a.scheme === b.scheme && JSON.stringify(a.parameters) === JSON.stringify(b.parameters);
}

export function withDefaults({ scheme, parameters }: Setting): Fields {
  const defaults = Object.entries(scheme.parameters.properties ?? {}).map(([name, field]) => [name, field.default]);
  return { ...Object.fromEntries(defaults), ...parameters };
}

export function describeParameters({ parameters }: Setting): string {
  return Object.entries(parameters)
    .map(([name, value]) => `${name} ${shortened(describeValue(value), 16)}`)
    .join(', ');
}

export function feedbackRequest({ parameters, channelFields }: Selection): Fields {
  return { ...parameters, ...channelFields };
}
