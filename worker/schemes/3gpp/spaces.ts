import { pickSize, SNRS_DB, upTo } from '../../scheme-kit/common-axes.ts';
import type { Draw, Setting, Space, TableSearch } from '../../scheme-kit/space.ts';
import { PANEL_ARRAYS, portsOfArray } from './multipanel-tables.ts';
import { PANELS, portsOf } from './type1-panels.ts';
import { SUBSETS } from './uplink-tables.ts';

/** The band, and how a report is chosen for it. Half of the settings leave the rank to the receiver. */
export function pickSelection(
  { pick, has }: Draw,
  { nr, nt }: Omit<Setting, 'parameters'>,
  mostStreams: number,
): Setting {
  const ranks = upTo(Math.min(nr, nt, mostStreams));
  const streams = pick('streams', [...ranks.map(() => undefined), ...ranks]);
  const criterion = pick('criterion', ['sinr', 'capacity', 'mse', ...(has('rate') ? ['rate'] : [])]);
  const subcarriers = pick('subcarriers', [undefined, undefined, 1, 4, 7, ...(nt <= 4 ? [10, 26] : [])]);
  const needsSnr = (streams ?? ranks.length) > 1 || (criterion !== 'sinr' && (subcarriers ?? 1) > 1);
  const snrDb = pick('snrDb', needsSnr ? SNRS_DB : [undefined, ...SNRS_DB]);
  return { nr, nt, subcarriers, parameters: { streams, criterion, snrDb } };
}

export const lteSpace: Space = (draw) => pickSelection(draw, pickSize(draw, [2, 4]), 4);

export const uplinkSpace: Space = (draw) => {
  const size = pickSize(draw, [2, 4]);
  const subset = draw.pick('subset', SUBSETS);
  const transformPrecoding = draw.pick('transformPrecoding', [false, false, false, true]);
  const setting = pickSelection(draw, size, transformPrecoding ? 1 : 4);
  return { ...setting, parameters: { ...setting.parameters, subset, transformPrecoding } };
};

export const type1Space: Space = (draw) => {
  const { pick, has } = draw;
  const size = pickSize(draw, [...new Set(PANELS.map(portsOf))]);
  const n2 = pick(
    'n2',
    PANELS.filter((panel) => portsOf(panel) === size.nt).map((panel) => panel.n2),
  );
  const setting = pickSelection(draw, size, 4);
  const isWideband = setting.subcarriers !== undefined;
  const own = {
    n1: size.nt / (2 * n2),
    n2,
    codebookMode: pick('codebookMode', [1, 2]),
    // Against the numbers of subcarriers, these give whole subbands, a short last one, and one for the whole band.
    subbandSize: isWideband ? pick('subbandSize', [1, 2, 3, 6, 8]) : undefined,
    search: isWideband && has('two-step') ? pick('search', [undefined, 'two-step']) : undefined,
  };
  return { ...setting, parameters: { ...setting.parameters, ...own } };
};

export const multipanelSpace: Space = (draw) => pickSelection(draw, pickSize(draw, PANEL_ARRAYS.map(portsOfArray)), 4);

/** These tables are typed in by hand, and a slip in one element may show on only some of the channels aimed at it. */
export function lteTables(): TableSearch[] {
  return [2, 4].flatMap((nt) =>
    upTo(nt).map((streams) => ({
      picks: { nt, streams },
      preferred: { nr: nt, criterion: 'sinr', snrDb: 8, subcarriers: undefined },
      rounds: 4,
    })),
  );
}

export function uplinkTableSearches(): TableSearch[] {
  const variants = SUBSETS.flatMap((subset) =>
    [false, true].map((transformPrecoding) => ({ subset, transformPrecoding })),
  );
  return variants.flatMap((variant) =>
    lteTables()
      .filter(({ picks }) => picks.streams === 1 || !variant.transformPrecoding)
      .map((table) => ({ ...table, picks: { ...table.picks, ...variant } })),
  );
}
