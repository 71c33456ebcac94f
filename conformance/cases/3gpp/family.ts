import type { Family } from '../kit/family.ts';
import { caseSet as aimed } from './aimed.ts';
import { caseSet as lteDownlink } from './lte-downlink.ts';
import { caseSet as lteNrDrafts } from './lte-nr-drafts.ts';
import { caseSet as nrType1 } from './nr-type1.ts';
import { caseSet as nrType1Features } from './nr-type1-features.ts';
import { caseSet as multipanel } from './nr-type1-multipanel.ts';
import { caseSet as nrUplink } from './nr-uplink.ts';
import { caseSet as tableSlips } from './table-slips.ts';
import { TARGETS } from './targets.ts';
import { caseSet as type1Options } from './type1-options.ts';

export const family: Family = {
  caseSets: [lteDownlink, lteNrDrafts, nrType1, nrUplink, aimed, type1Options, nrType1Features, multipanel, tableSlips],
  targets: TARGETS,
};
