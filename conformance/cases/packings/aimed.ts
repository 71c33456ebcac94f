import { Random } from '../../../worker/link/random.ts';
import { zeroStack } from '../../../worker/math/matrix.ts';
import { gridJson } from '../../suite/vectors/channels.ts';
import { snrGroups } from '../kit/exposing-groups.ts';
import type { CaseSet } from '../kit/group.ts';
import { tableGroup } from '../kit/search-drafts.ts';

const NARROW = { nr: 2, nt: 4 };
const OWN_CODEWORDS = gridJson(new Random(1).fillComplexNormal(zeroStack(8, 4, 2)));

/** The sizes at which the papers compare their schemes. */
const sixBitTables = tableGroup(
  'grassmannian',
  'six-bit-tables',
  [1, 2].map((streams) => ({ nt: 4, streams, bits: 6 })),
);

export const caseSet: CaseSet = {
  groups: [
    ...snrGroups('grassmannian', NARROW, { bits: 5, streams: 2, criterion: 'mse' }),
    ...snrGroups('codebook', NARROW, { codewords: OWN_CODEWORDS, criterion: 'mse' }),
    sixBitTables,
  ],
};
