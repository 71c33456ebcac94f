// Channels on which a given entry of a table wins, but narrowly, so that a wrong copy of it loses.

import type { Random } from '../../../worker/link/random.ts';
import { orthonormalised, scaleColumn, withNorm } from '../../../worker/math/columns.ts';
import {
  adjoint,
  asArray,
  asStack,
  columns,
  type Matrix,
  multiply,
  page,
  type Stack,
  stackOf,
  zeros,
} from '../../../worker/math/matrix.ts';
import { LOCAL_LIMITS } from '../../../worker/operations/limits.ts';
import { toJson } from '../../../worker/operations/to-json.ts';
import { readSetting } from '../../../worker/operations/transmitter-side.ts';
import type { Scheme } from '../../../worker/scheme-kit/scheme.ts';
import { givenParameters, type Setting } from '../../../worker/scheme-kit/space.ts';
import { TOLERANCES } from '../../../worker/scheme-kit/tolerance.ts';
import { findScheme } from '../../../worker/schemes/registry.ts';
import { blend } from './channel-kinds.ts';
import { receiverFor } from './draw-request.ts';

/** Wide enough that a rival is wrong at every precision. */
const MARGIN = 1.5 * TOLERANCES.fixed16.score;
const HALVINGS = 4;
const ATTEMPTS = 4;

/** A scheme that makes a search of its own on each subcarrier scores there as a search over its table does. */
function scoresOf(scheme: Scheme, setting: Setting, table: Stack): ((H: Stack) => Float64Array) | undefined {
  const { nr, nt, parameters } = setting;
  if (scheme.wideband !== 'always') return receiverFor(scheme, { nr, nt, parameters })?.scores;
  const { criterion, snrDb } = parameters;
  const search = { ...toJson({ codewords: asArray(table) }), ...(snrDb !== undefined && { criterion, snrDb }) };
  return receiverFor(findScheme('codebook'), { nr, nt, parameters: search })?.scores;
}

/** Entries that tie with it on every channel are no rivals. */
function winsClearly(scores: Float64Array, entry: number): boolean {
  const own = scores[entry];
  const isBeaten = (score: number): boolean => score < own - MARGIN * Math.abs(own);
  return scores.every((score) => isBeaten(score) || Math.abs(score - own) <= 1e-9 * Math.abs(own));
}

/** U·S·Wᴴ, with orthonormal U and unequal S, so that even at full rank only W keeps the streams apart. */
function matchedTo(W: Matrix, nr: number, random: Random): Matrix {
  const U = orthonormalised(random.fillComplexNormal(zeros(nr, W.cols)));
  for (let column = 0; column < W.cols; column++) scaleColumn(U, column, 0.3 + random.uniform());
  const H = multiply(U, adjoint(W));
  return withNorm(H, Math.sqrt(nr * W.rows)) ?? H;
}

/** The precoders that the entries of the setting's codebook give. A state's codeword has more columns than are sent. */
function tableOf(scheme: Scheme, setting: Setting): Stack | undefined {
  if (!scheme.codebook || !receiverFor(scheme, setting)) return undefined;
  const { nr, nt } = setting;
  const { parameters, size } = readSetting(scheme, { ...givenParameters(setting), nr, nt }, { limits: LOCAL_LIMITS });
  const { codewords } = scheme.codebook(parameters, size);
  const streams = Number(parameters.streams ?? 1);
  if (codewords.cols === streams) return codewords;
  return stackOf(Array.from({ length: codewords.pages }, (_, entry) => columns(page(codewords, entry), 0, streams)));
}

/** 0 if the setting searches no table. */
export function entryCount(scheme: Scheme, setting: Setting): number {
  return tableOf(scheme, setting)?.pages ?? 0;
}

/** Draws the channel of one subcarrier for an entry: its own, mixed with as much of another as it can bear. */
export function aimAt(scheme: Scheme, setting: Setting): ((entry: number, random: Random) => Matrix) | undefined {
  const table = tableOf(scheme, setting);
  const scores = table && scoresOf(scheme, setting, table);
  if (!table || !scores) return undefined;
  const { nr, nt } = setting;
  return (entry, random) => {
    const wins = (H: Matrix): boolean => winsClearly(scores(asStack(H)), entry);
    for (let attempt = 1; ; attempt++) {
      const matched = matchedTo(page(table, entry), nr, random);
      const other = random.fillComplexNormal(zeros(nr, nt));
      const mixed = (power: number): Matrix => blend(Math.sqrt(1 - power), matched, Math.sqrt(power), other);
      let power = 0;
      for (let step = 1; step <= HALVINGS; step++) if (wins(mixed(power + 2 ** -step))) power += 2 ** -step;
      if (power > 0 || attempt === ATTEMPTS || wins(matched)) return mixed(power);
    }
  };
}
