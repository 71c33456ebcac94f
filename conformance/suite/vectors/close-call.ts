// Channels beside the border between two reports. Code with any other rule draws that border elsewhere, so each such
// channel exposes it about every second time, however rarely the two rules differ on channels drawn at random.

import { type Random, type Stack, scaled } from '../../../worker/entry/numerics.ts';
import type { Receiver } from '../../../worker/entry/operations.ts';
import { blend } from './channel-kinds.ts';

/** The channel ends between 2⁻ⁿ and twice that from the border, as a share of the way. 16 bits resolve the wider gaps. */
const HALVINGS = [4, 5, 6, 7, 8];
/** The gains between which a change of rank is looked for: −9 to +8 dB. */
const RANK_GAINS = [0.35, 2.5];
const ATTEMPTS = 3;

export type CloseCall = 'index' | 'rank';

/** Each field of the feedback, as text that can be compared. */
function fieldsOf(receiver: Receiver, channel: Stack): Record<string, string> {
  const fields = Object.entries(receiver.report(channel).feedback as object);
  return Object.fromEntries(fields.map(([name, value]) => [name, JSON.stringify(value)]));
}

/** A channel on the line from A to B, close to where one field changes; undefined if none of `names` does. */
function besideBorder(receiver: Receiver, [A, B]: Stack[], random: Random, names?: string[]): Stack | undefined {
  const [first, last] = [A, B].map((channel) => fieldsOf(receiver, channel));
  const changing = (names ?? Object.keys(first)).filter((name) => first[name] !== last[name]);
  if (changing.length === 0) return undefined;
  const name = changing[random.below(changing.length)];
  const at = (share: number): Stack => blend(1 - share, A, share, B);
  let [start, width] = [0, 1];
  for (let left = HALVINGS[random.below(HALVINGS.length)]; left > 0; left--) {
    width /= 2;
    if (fieldsOf(receiver, at(start + width))[name] === first[name]) start += width;
  }
  return at(random.below(2) ? Math.max(0, start - width) : Math.min(1, start + 2 * width));
}

/** Undefined if no border was found, as where there is only one report. */
export function drawCloseCall(
  receiver: Receiver,
  call: CloseCall,
  draw: () => Stack,
  random: Random,
): Stack | undefined {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const H = draw();
    const found =
      call === 'rank'
        ? besideBorder(
            receiver,
            RANK_GAINS.map((gain) => scaled(H, gain)),
            random,
            ['streams'],
          )
        : besideBorder(receiver, [H, draw()], random);
    if (found) return found;
  }
  return undefined;
}
