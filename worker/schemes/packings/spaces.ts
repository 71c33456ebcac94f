import { COMBINERS } from '../../link/combiner.ts';
import { ANTENNAS, pickSize, pickStoredSize, SNRS_DB, storedTables, upTo } from '../../scheme-kit/common-axes.ts';
import type { Draw, Space, TableSearch } from '../../scheme-kit/space.ts';

function pickRule({ pick }: Draw, streams: number): Record<string, unknown> {
  const criterion = pick('criterion', [...(streams === 1 ? [undefined, undefined] : []), 'capacity', 'mse']);
  return criterion ? { criterion, snrDb: pick('snrDb', SNRS_DB) } : { combiner: pick('combiner', COMBINERS) };
}

export const grassmannianSpace: Space = (draw) => {
  const { nt, columns: streams, bits } = pickStoredSize(draw, 'grassmannian', 'streams');
  const nr = draw.pick(
    'nr',
    ANTENNAS.filter((count) => count >= streams),
  );
  return { nr, nt, parameters: { bits, streams, ...pickRule(draw, streams) } };
};

export function grassmannianTables(): TableSearch[] {
  return storedTables('grassmannian', 'streams').map((picks) => {
    const criterion = picks.streams === 1 ? undefined : 'capacity';
    return { picks, preferred: { nr: Math.max(2, Number(picks.streams)), criterion, combiner: 'mrc', snrDb: 8 } };
  });
}

/** Codewords of unequal norms whose columns are not orthogonal. Entries are odd multiples of 1/32, so none is zero. */
export const ownCodebookSpace: Space = (draw) => {
  const { pick, random } = draw;
  const { nr, nt } = pickSize(draw, [2, 3, 4, 8]);
  const columns = pick('columns', upTo(Math.min(nr, nt, 4)));
  const count = pick('count', [1, 2, 3, 8, 17]);
  const entry = (): number => (2 * random.below(24) - 23) / 32;
  const isFlat = columns === 1 && pick('isFlat', [false, true]);
  const row = (): number | number[] => (isFlat ? entry() : Array.from({ length: columns }, entry));
  const part = (): unknown => Array.from({ length: count }, () => Array.from({ length: nt }, row));
  const parameters = { normalise: pick('normalise', [true, false]), ...pickRule(draw, columns) };
  return { nr, nt, parameters: { codewords: { re: part(), im: part() }, ...parameters } };
};
