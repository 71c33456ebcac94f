import type { Family } from '../kit/family.ts';
import { caseSet as designs } from './designs.ts';
import { TARGETS } from './targets.ts';

export const family: Family = { caseSets: [designs], targets: TARGETS };
