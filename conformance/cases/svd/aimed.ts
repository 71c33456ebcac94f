// Cases that each catch one wrong implementation which the other cases let through, or catch only by luck.

import { narrowGapGroup } from '../kit/exposing-groups.ts';
import type { CaseSet } from '../kit/group.ts';

export const caseSet: CaseSet = { groups: [narrowGapGroup('svd', 2, { streams: 2 })] };
