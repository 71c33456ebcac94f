// LTE's entries of rank 4 come in sets that tie on every channel. A wrong copy of one never has to win, since its twin
// can, so it shows only on a channel where it wins and must not.

import { fromDb } from '../../../worker/link/decibels.ts';
import { Equaliser } from '../../../worker/link/equaliser.ts';
import type { Random } from '../../../worker/link/random.ts';
import { copyOf, type Matrix, scaled } from '../../../worker/math/matrix.ts';
import { lteTable } from '../../../worker/schemes/3gpp/lte-tables.ts';
import { cover } from '../kit/cover.ts';
import { randomRequest } from '../kit/drafts.ts';
import { channelOf } from '../kit/eigenvector-drafts.ts';
import type { CaseSet, Draft } from '../kit/group.ts';

const CHANNELS = 600;
const SNR_DB = -6;
/** Beyond the tolerance of 16 bits. */
const MARGIN = 1.0125;

/** Each copy of W in which one element is negated or turned by j. */
export function slipsOf(W: Matrix): Matrix[] {
  return [scaled(W, -1), scaled(W, 0, 1)].flatMap((turned) =>
    Array.from(W.re, (_, k) => {
      const slip = copyOf(W);
      [slip.re[k], slip.im[k]] = [turned.re[k], turned.im[k]];
      return slip;
    }),
  );
}

export function sumSinr(H: Matrix, W: Matrix, snrDb: number): number {
  return new Equaliser(H.rows, W.cols).load(H, 0, W, Math.sqrt(fromDb(snrDb))).sinr.reduce((sum, each) => sum + each);
}

function drafts(random: Random): Iterable<Draft> {
  const { codewords } = lteTable(4, 4);
  const table = Array.from({ length: codewords.pages }, (_, entry) => codewords.at(entry));
  const slips = table.map(slipsOf);
  const candidates = Array.from({ length: CHANNELS }, () => {
    const request = randomRequest(random, { nr: 4, nt: 4 }, { streams: 4, snrDb: SNR_DB });
    const H = channelOf(request);
    const best = Math.max(...table.map((W) => sumSinr(H, W, SNR_DB)));
    const wrong = [...table.keys()].filter((entry) => MARGIN * sumSinr(H, table[entry], SNR_DB) < best);
    const exposed = wrong.flatMap((entry) =>
      slips[entry].flatMap((slip, k) => (sumSinr(H, slip, SNR_DB) > MARGIN * best ? `${entry} ${k}` : [])),
    );
    return { request, covers: exposed, cost: 1 };
  });
  return cover(candidates, ({ request }) => ({ request }));
}

export const caseSet: CaseSet = {
  groups: [
    {
      scheme: 'lte-downlink',
      operation: 'feedback',
      name: '4x4-rank-4-slips',
      origin: 'generated',
      flags: ['every-codeword', 'tie', 'complex'],
      drafts,
    },
  ],
};
