import type { Family } from '../kit/family.ts';
import { caseSet as aimed } from './aimed.ts';
import { caseSet as optimisers } from './optimisers.ts';
import { caseSet as searches } from './searches.ts';
import { TARGETS } from './targets.ts';

export const family: Family = { caseSets: [optimisers, searches, aimed], targets: TARGETS };
