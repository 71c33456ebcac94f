// Every family's vector designs and error-rate targets.

import { family as standards } from './3gpp/family.ts';
import { family as bitAllocation } from './bit-allocation/family.ts';
import { family as equalGain } from './equal-gain/family.ts';
import { family as fullRate } from './full-rate/family.ts';
import { COMMON_FLAGS } from './kit/common-flags.ts';
import type { Family, TargetDraft } from './kit/family.ts';
import type { CaseSet } from './kit/group.ts';
import { SPACE_CASES } from './kit/space-groups.ts';
import { family as meanFeedback } from './mean-feedback/family.ts';
import { family as nrType2 } from './nr-type2/family.ts';
import { family as ofdm } from './ofdm/family.ts';
import { family as packings } from './packings/family.ts';
import { family as svd } from './svd/family.ts';
import { family as wifi } from './wifi/family.ts';

const FAMILIES: readonly Family[] = [
  standards,
  bitAllocation,
  equalGain,
  fullRate,
  meanFeedback,
  nrType2,
  ofdm,
  packings,
  svd,
  wifi,
];

export const CASE_SETS: readonly CaseSet[] = [
  COMMON_FLAGS,
  ...FAMILIES.flatMap(({ caseSets }) => caseSets),
  SPACE_CASES,
];

export const TARGET_DRAFTS: readonly TargetDraft[] = FAMILIES.flatMap(({ targets }) => targets);
