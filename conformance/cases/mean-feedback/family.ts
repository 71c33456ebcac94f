import type { Family } from '../kit/family.ts';
import { caseSet as analytic } from './analytic.ts';
import { caseSet as blocks } from './blocks.ts';
import { caseSet as designs } from './designs.ts';
import { caseSet as longDelays } from './long-delays.ts';
import { TARGETS } from './targets.ts';

export const family: Family = { caseSets: [analytic, blocks, designs, longDelays], targets: TARGETS };
