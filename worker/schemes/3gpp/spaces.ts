import { pickSize, SNRS_DB, upTo } from '../../scheme-kit/common-axes.ts';
import type { Draw, Setting, Space, TableSearch } from '../../scheme-kit/space.ts';
import { PANEL_ARRAYS, portsOfArray } from './multipanel-tables.ts';
import { bitmapLength } from './subset-restriction.ts';
import { PANELS, type Panel, portsOf } from './type1-panels.ts';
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

export function pickPanel({ pick }: Draw, nt: number): Panel & { codebookMode: number } {
  const heights = PANELS.filter((panel) => portsOf(panel) === nt).map((panel) => panel.n2);
  const n2 = pick('n2', heights);
  return { n1: nt / (2 * n2), n2, codebookMode: pick('codebookMode', [1, 2]) };
}

/** Some ranks up to `highest`, with `needed` among them. */
export function drawAllowedRanks({ pick, random }: Draw, highest: number, needed: number): number[] | undefined {
  if (!pick('restrictsRanks', [false, true])) return undefined;
  return upTo(highest).filter((rank) => rank === needed || random.below(2) === 0);
}

function drawBitmap({ pick, random }: Draw, length: number): string | undefined {
  const quartersSet = pick('quartersOfBeams', [undefined, 2, 3]);
  return quartersSet && Array.from({ length }, () => Number(random.below(4) < quartersSet)).join('');
}

/** Adds the antenna array, the subbands and the restrictions of either Type I scheme. */
function withType1Options(draw: Draw, setting: Setting, array: Panel, highest: number): Setting {
  const { pick, has, random } = draw;
  const isWideband = setting.subcarriers !== undefined;
  const own = {
    // Against the numbers of subcarriers, these give whole subbands, a short last one, and one for the whole band.
    subbandSize: isWideband ? pick('subbandSize', [1, 2, 3, 6, 8]) : undefined,
    search: isWideband && has('two-step') ? pick('search', [undefined, 'two-step']) : undefined,
  };
  const needed = (): number => Number(setting.parameters.streams ?? 1 + random.below(Math.min(setting.nr, highest, 4)));
  const restrictions = has('restrictions') && {
    allowedRanks: drawAllowedRanks(draw, highest, needed()),
    subsetRestriction: drawBitmap(draw, bitmapLength({ panel: array, ports: setting.nt })),
  };
  return { ...setting, parameters: { ...setting.parameters, ...array, ...own, ...restrictions } };
}

export const type1Space: Space = (draw) => {
  const size = pickSize(draw, [...new Set(PANELS.map(portsOf))]);
  const panel = pickPanel(draw, size.nt);
  const highest = Math.min(size.nt, draw.has('high-ranks') ? 8 : 4);
  const setting = withType1Options(draw, pickSelection(draw, size, highest), panel, highest);
  if (highest <= 4 || setting.parameters.streams !== undefined) return setting;
  return {
    ...setting,
    parameters: { ...setting.parameters, maxStreams: draw.pick('maxStreams', [undefined, 5, 7, 8]) },
  };
};

export const multipanelSpace: Space = (draw) => {
  const { pick } = draw;
  const size = pickSize(draw, [8, 16, 32]);
  const arrays = PANEL_ARRAYS.filter((array) => portsOfArray(array) === size.nt);
  const ng = pick('ng', [...new Set(arrays.map((array) => array.ng))]);
  const n2 = pick(
    'n2',
    arrays.filter((array) => array.ng === ng).map((array) => array.n2),
  );
  const array = { ng, n1: size.nt / (2 * ng * n2), n2, codebookMode: pick('codebookMode', ng === 2 ? [1, 2] : [1]) };
  return withType1Options(draw, pickSelection(draw, size, 4), array, 4);
};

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
