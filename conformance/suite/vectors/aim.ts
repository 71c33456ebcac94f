// Channels on which a given entry of a table wins, but narrowly, so that a wrong copy of it loses.

import { TOLERANCES } from '../../../worker/entry/grading.ts';
import {
  adjoint,
  asArray,
  asStack,
  columns,
  energy,
  type Matrix,
  multiply,
  orthonormalised,
  page,
  type Random,
  type Stack,
  scaleColumn,
  scaled,
  stackOf,
  withNorm,
  zeros,
} from '../../../worker/entry/numerics.ts';
import {
  findScheme,
  givenParameters,
  LOCAL_LIMITS,
  readSetting,
  type Scheme,
  type Setting,
  type TableSearch,
  toJson,
  type Values,
} from '../../../worker/entry/operations.ts';
import { blend } from './channel-kinds.ts';
import { receiverFor } from './draw-request.ts';

/** Wide enough that a rival is wrong at every precision. */
const MARGIN = 1.5 * TOLERANCES.fixed16.score;
/** Without scores, the margin is this share of the channel's part along the entry. */
const WEAKENING = 0.2;
const HALVINGS = 4;
const ATTEMPTS = 4;

function readBack(scheme: Scheme, setting: Setting): ReturnType<typeof readSetting> {
  return readSetting(scheme, { ...givenParameters(setting), nr: setting.nr, nt: setting.nt }, { limits: LOCAL_LIMITS });
}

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

/** The entries to aim at, and a test of whether one wins by more than any tolerance. */
export interface Targets {
  readonly count: number;
  precoder(entry: number): Matrix;
  wins(entry: number, H: Matrix): boolean;
}

/** Every entry of the setting's codebook. A state's codeword has more columns than are sent. */
function codebookTargets(scheme: Scheme, setting: Setting): Targets | undefined {
  const { parameters, size } = readBack(scheme, setting);
  const codewords = scheme.codebook?.(parameters, size).codewords;
  if (!codewords) return undefined;
  const precoder = (entry: number): Matrix => columns(page(codewords, entry), 0, Number(parameters.streams ?? 1));
  let scores: ReturnType<typeof scoresOf>;
  function wins(entry: number, H: Matrix): boolean {
    scores ??= scoresOf(scheme, setting, stackOf(Array.from({ length: count }, (_, k) => precoder(k))));
    return scores !== undefined && winsClearly(scores(asStack(H)), entry);
  }
  const count = codewords.pages;
  return { count, precoder, wins };
}

/** Up to their order and phases, in which entries may differ that tie on every channel. The columns are orthogonal. */
export function hasSameColumns(A: Matrix, B: Matrix): boolean {
  const { re, im } = multiply(adjoint(A), B);
  const length = energy(B) / B.cols;
  return re.filter((x, k) => Math.hypot(x, im[k]) > length * (1 - 1e-9)).length === B.cols;
}

/** Some reports of a search that shows no scores. One wins if the receiver sends it with the channel a little further from it. */
function reportTargets(scheme: Scheme, setting: Setting, reports: readonly Values[]): Targets | undefined {
  const flat = { nr: setting.nr, nt: setting.nt, parameters: { ...setting.parameters, subbandSize: undefined } };
  const receiver = receiverFor(scheme, flat);
  if (!receiver) return undefined;
  const { parameters, size } = readBack(scheme, flat);
  const transmitter = scheme.transmitter(parameters, size);
  const precoder = (entry: number): Matrix => transmitter.precoder(reports[entry]);
  function wins(entry: number, H: Matrix): boolean {
    const W = precoder(entry);
    const along = scaled(multiply(multiply(H, W), adjoint(W)), W.cols);
    const sent = receiver?.report(asStack(blend(1, H, -WEAKENING, along))).precoder;
    return sent !== undefined && hasSameColumns(sent, W);
  }
  return { count: reports.length, precoder, wins };
}

/** Undefined if the scheme refuses the setting. */
export function targetsOf(scheme: Scheme, setting: Setting, { reports }: TableSearch): Targets | undefined {
  if (!receiverFor(scheme, setting)) return undefined;
  return reports ? reportTargets(scheme, setting, reports()) : codebookTargets(scheme, setting);
}

/** The channel of one subcarrier for an entry: its own, mixed with as much of another as it can bear. */
export function aimAt({ precoder, wins }: Targets, entry: number, nr: number, random: Random): Matrix {
  for (let attempt = 1; ; attempt++) {
    const matched = matchedTo(precoder(entry), nr, random);
    const other = random.fillComplexNormal(zeros(nr, matched.cols));
    const mixed = (power: number): Matrix => blend(Math.sqrt(1 - power), matched, Math.sqrt(power), other);
    let power = 0;
    for (let step = 1; step <= HALVINGS; step++) if (wins(entry, mixed(power + 2 ** -step))) power += 2 ** -step;
    if (power > 0 || attempt === ATTEMPTS || wins(entry, matched)) return mixed(power);
  }
}
