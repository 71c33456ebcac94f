import type { Family } from '../kit/family.ts';
import { caseSet as aimed } from './aimed.ts';
import { caseSet as baselines } from './baselines.ts';
import { caseSet as differential } from './differential.ts';
import { TARGETS } from './targets.ts';

export const family: Family = { caseSets: [baselines, differential, aimed], targets: TARGETS };
