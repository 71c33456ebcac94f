import { ANTENNAS, pickStoredSize, SNRS_DB, storedTables, upTo } from '../../scheme-kit/common-axes.ts';
import type { Draw, Picks, Setting, Space, TableSearch } from '../../scheme-kit/space.ts';

/** Together these give one cluster and many, and a last one that is whole, short, or a single subcarrier. */
function pickBand({ pick }: Draw, nt: number): { subcarriers: number; clusterSize: number } {
  return {
    subcarriers: pick('subcarriers', [1, 4, 6, 9, ...(nt <= 4 ? [19] : [])]),
    clusterSize: pick('clusterSize', [1, 2, 3, 4, 5, 8]),
  };
}

function pickRule({ pick }: Draw, needsSnr: boolean): Record<string, unknown> {
  return {
    criterion: pick('criterion', ['capacity', 'mse']),
    snrDb: pick('snrDb', needsSnr ? SNRS_DB : [undefined, ...SNRS_DB]),
  };
}

function pickBaseline(draw: Draw, alwaysNeedsSnr: boolean, own: Record<string, unknown>): Setting {
  const { nt, columns: streams, bits } = pickStoredSize(draw, 'grassmannian', 'streams');
  const nr = draw.pick(
    'nr',
    ANTENNAS.filter((count) => count >= streams && count <= 6),
  );
  const { subcarriers, clusterSize } = pickBand(draw, nt);
  const rule = pickRule(draw, alwaysNeedsSnr || streams > 1);
  return { nr, nt, subcarriers, parameters: { bits, streams, clusterSize, ...rule, ...own } };
}

export const clusteringSpace: Space = (draw) =>
  pickBaseline(draw, false, { representative: draw.pick('representative', ['centre', 'first']) });

export const interpolationSpace: Space = (draw) =>
  pickBaseline(draw, true, { phaseBits: draw.pick('phaseBits', [0, 1, 2, 3, 6]) });

export const differentialSpace: Space = (draw) => {
  const { pick } = draw;
  const { nt, columns: nr, bits, storedBits } = pickStoredSize(draw, 'stiefel', 'nr');
  const streams = pick('streams', upTo(Math.min(nr, nt - 1)));
  const { subcarriers, clusterSize } = pickBand(draw, nt);
  const rho = pick('rho', [undefined, undefined, 0, -0.5, 0.875, 1, 'complex']);
  const parameters = {
    bits,
    firstBits: pick('firstBits', storedBits),
    rho: rho === 'complex' ? { re: 0.625, im: -0.5 } : rho,
    track: pick('track', nr === 1 ? ['channel', 'beam'] : ['channel']),
    streams,
    clusterSize,
    ...pickRule(draw, streams > 1),
  };
  return { nr, nt, subcarriers, parameters };
};

/** With these, every subcarrier chooses a codeword of its own, whatever the others chose. */
function freeSubcarriers(bits: number): Picks {
  return {
    subcarriers: Math.min(16, 2 ** bits),
    clusterSize: 1,
    rho: 0,
    phaseBits: 0,
    criterion: 'capacity',
    snrDb: 8,
  };
}

export function baselineTables(): TableSearch[] {
  return storedTables('grassmannian', 'streams').map((picks) => ({
    picks,
    preferred: { ...freeSubcarriers(Number(picks.bits)), nr: picks.streams },
  }));
}

export function differentialTables(): TableSearch[] {
  return storedTables('stiefel', 'nr').map((picks) => {
    const streams = Math.min(Number(picks.nr), Number(picks.nt) - 1);
    return {
      picks,
      preferred: { ...freeSubcarriers(Number(picks.bits)), firstBits: picks.bits, track: 'channel', streams },
    };
  });
}
