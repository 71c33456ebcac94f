// The channel inside S-parameters: H[r][t] = S(rxPorts[r], txPorts[t]), the wave out of a port for a wave into another.

import { InputError } from '../../messages/input-error.ts';
import { shortList } from '../../messages/wording.ts';
import type { FileOptions } from './file-options.ts';
import { hint } from './hint.ts';
import type { ComplexNumber } from './number.ts';

export interface Ports {
  readonly rx: readonly number[];
  readonly tx: readonly number[];
}

/** The ports that the options name, out of those that the file has. `holds` says what the file is, for a refusal. */
export function choosePorts(present: Ports, options: FileOptions, holds: string, warnings: string[]): Ports {
  const isOneWay = !present.rx.some((port) => present.tx.includes(port));
  const { rxPorts: rx = isOneWay ? present.rx : undefined, txPorts: tx = isOneWay ? present.tx : undefined } = options;
  if (!rx || !tx) {
    const txPorts = tx ?? otherPorts(present.tx, rx ?? present.tx.slice(Math.ceil(present.tx.length / 2)));
    const example = { rxPorts: rx ?? otherPorts(present.rx, txPorts), txPorts };
    throw new InputError(
      rx ? 'txPorts' : 'rxPorts',
      `${holds}. Say which ports receive and which transmit, as in ${hint(example)}.`,
    );
  }
  for (const [field, ports, known] of [
    ['rxPorts', rx, present.rx],
    ['txPorts', tx, present.tx],
  ] as const) {
    const bad = ports.find((port, index) => !known.includes(port) || ports.indexOf(port) !== index);
    if (bad === undefined) continue;
    const fault = known.includes(bad) ? 'is given twice' : 'is not there';
    throw new InputError(field, `${holds}. Port ${bad} ${fault}: choose from ${shortList(known.map(String))}.`);
  }
  const shared = rx.find((port) => tx.includes(port));
  if (shared) warnings.push(`Port ${shared} both receives and transmits, so the channel includes its reflection.`);
  return { rx, tx };
}

function otherPorts(ports: readonly number[], taken: readonly number[]): readonly number[] {
  const others = ports.filter((port) => !taken.includes(port));
  return others.length > 0 ? others : ports;
}

/** How analysers write a complex number as two. The decibels are 20 log₁₀ of the magnitude. */
export interface Polar {
  readonly isDecibels: boolean;
  readonly isDegrees: boolean;
}

export function fromPolar(size: number, angle: number, { isDecibels, isDegrees }: Polar): ComplexNumber {
  const magnitude = isDecibels ? 10 ** (size / 20) : size;
  const radians = isDegrees ? (angle * Math.PI) / 180 : angle;
  return [magnitude * Math.cos(radians), magnitude * Math.sin(radians)];
}
