import type { Family } from '../kit/family.ts';
import { caseSet as etype2 } from './nr-etype2.ts';
import { caseSet as type2 } from './nr-type2.ts';
import { caseSet as shared } from './shared-groups.ts';
import { TARGETS } from './targets.ts';

export const family: Family = { caseSets: [shared, type2, etype2], targets: TARGETS };
