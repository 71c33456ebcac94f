import type { Family } from '../kit/family.ts';
import { caseSet as aimed } from './aimed.ts';
import { caseSet as designs } from './designs.ts';
import { TARGETS } from './targets.ts';

export const family: Family = { caseSets: [designs, aimed], targets: TARGETS };
