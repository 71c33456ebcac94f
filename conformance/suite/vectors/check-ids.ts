// The ids of error-rate checks at settings that have no stored target, and of the channels that an export gives them.

import { type Body, parseTypedValue } from '../../../worker/entry/operations.ts';

const SETTING_ID = /^([a-z\d-]+)\/ser\/(\d+)x(\d+)((?:\+[a-zA-Z\d]+=[\w.-]+)*)$/;
const CHANNEL_ID = /^([a-z\d-]+\/ser\/[^/]+)\/(\d+)-(\d+)$/;

/** Such as `qegt/ser/1x3+bits=4`: Nr × Nt, then whatever else differs from the scheme's stored target. */
export function settingId(scheme: string, { nr, nt, ...changes }: Body): string {
  const fields = Object.entries(changes).map(
    ([name, value]) => `+${name}=${typeof value === 'object' ? 'given' : value}`,
  );
  return `${scheme}/ser/${nr}x${nt}${fields.join('')}`;
}

export function readSettingId(id: string): { scheme: string; changes: Body } | undefined {
  const [, scheme, nr, nt, fields] = SETTING_ID.exec(id) ?? [];
  if (scheme === undefined) return undefined;
  const pairs = fields
    .split('+')
    .slice(1)
    .map((field) => field.split('='));
  const others = Object.fromEntries(pairs.map(([name, value]) => [name, parseTypedValue(value)]));
  return { scheme, changes: { ...others, nr: Number(nr), nt: Number(nt) } };
}

/** It has the seed, so that a file of answers says by itself which channels it answers. */
export function exportedChannelId(check: string, seed: number, number: number): string {
  return `${check}/${seed}-${number}`;
}

export function readExportedChannelId(id: string): { check: string; seed: number; number: number } | undefined {
  const [, check, seed, number] = CHANNEL_ID.exec(id) ?? [];
  return check === undefined ? undefined : { check, seed: Number(seed), number: Number(number) };
}
