// The Type I reports that a `feedback` case must decide. The tables are too large to aim at every entry.

import { upTo } from '../../scheme-kit/common-axes.ts';
import type { Values } from '../../scheme-kit/scheme.ts';
import type { TableSearch } from '../../scheme-kit/space.ts';
import { PANELS, portsOf } from './type1-panels.ts';
import { indexCounts, type Type1Setting } from './type1-tables.ts';

/** Every entry of a table this small is aimed at. */
const WHOLE_TABLE = 64;

/** Every i11, every i12, and every i13 with every i2: each row of the standard's tables, and each edge of the grid. */
function reportsOf(setting: Type1Setting): Values[] {
  const [n11, n12, n13, n2] = indexCounts(setting);
  const isWhole = n11 * n12 * n13 * n2 <= WHOLE_TABLE;
  const length = isWhole ? n11 * n12 * n13 * n2 : Math.max(n11, n12, 2 * n13 * n2);
  return Array.from({ length }, (_, k) => {
    const beam = Math.floor(k / (n13 * n2));
    // Counting down puts the last beam, where an offset wraps round, in the same report on both axes.
    const [i11, i12] = isWhole ? [beam % n11, Math.floor(beam / n11)] : [n11 - 1 - (k % n11), n12 - 1 - (k % n12)];
    return { i11, i12, i13: Math.floor(k / n2) % n13, i2: k % n2 };
  });
}

function searchOf(setting: Type1Setting): TableSearch {
  const { n2, streams, codebookMode } = setting;
  const isModeFree = streams > 2 || portsOf(setting) === 2;
  return {
    picks: { nt: portsOf(setting), n2, streams, ...(!isModeFree && { codebookMode }) },
    preferred: { nr: Math.max(2, streams), criterion: 'sinr', snrDb: 8, subcarriers: undefined, codebookMode },
    reports: () => reportsOf(setting),
    ...(streams > 4 && { feature: 'high-ranks' }),
  };
}

export function type1Searches(): TableSearch[] {
  return upTo(8).flatMap((streams) =>
    PANELS.filter((panel) => portsOf(panel) >= streams).flatMap((panel) =>
      (streams > 2 || panel.n1 === 1 ? [1] : [1, 2]).map((codebookMode) =>
        searchOf({ ...panel, codebookMode, streams }),
      ),
    ),
  );
}
