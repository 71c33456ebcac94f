// Which numbers of the failed answers are wrong, and in what way.

import { isRecord } from '../../../formats/json/json-array.ts';
import { type ComplexArray, subscriptsOf } from '../../../math/complex-array.ts';
import { columns, page } from '../../../math/matrix.ts';
import { mismatchUpToColumnPhases } from '../../../scheme-kit/judging/same-precoder.ts';
import { isComplexArray } from '../../../scheme-kit/replay-mistakes.ts';
import type { Level, Trial, Values } from '../../../scheme-kit/scheme.ts';
import { leavesOf, levelFields, levelsOf, spelledFeedback } from '../levels.ts';
import { referenceFeedback, sentPrecoder } from '../trial.ts';
import type { Sample } from './sample.ts';
import type { Property } from './separate.ts';

/** A number of an answer, or for a receiver's precoder one column. */
export interface Part {
  readonly sample: Sample;
  readonly field: string;
  /** Its position along each axis, by the axis's name, and that axis's length. */
  readonly place: Readonly<Record<string, readonly [position: number, length: number]>>;
  readonly isWrong: boolean;
  /** For a real number. */
  readonly given?: number;
  readonly right?: number;
  readonly isAngle?: boolean;
  readonly level?: Level;
  /** Whether a guess gets it wrong. */
  isTelling(): boolean;
}

const LIST_AXES = ['entry', 'list', 'block'];
const MATRIX_AXES = ['column', 'row', 'page'];

function placeOf(path: readonly number[], shape: readonly number[], axes: readonly string[]): Part['place'] {
  const along = path.map((position, k) => [axes[path.length - 1 - k], [position, shape[k]]] as const);
  return Object.fromEntries(along.filter(([axis]) => axis !== undefined));
}

function numberParts(
  sample: Sample,
  field: string,
  given: unknown,
  right: unknown,
  guessed: () => unknown,
): Part[] | undefined {
  const trial = sample.trial();
  const [theirs, ours] = [leavesOf(given), leavesOf(right)];
  if (theirs.length !== ours.length) return undefined;
  const isLevel = trial.operation === 'feedback' && levelFields(trial.scheme).includes(field);
  const isAngle = field === 'phases' || field === 'angles';
  const differs = (a: number, b: number): boolean =>
    isAngle && !isLevel
      ? 2 * Math.abs(Math.sin((a - b) / 2)) > trial.tolerance.entry
      : Math.abs(a - b) > (Number.isInteger(b) && Number.isInteger(a) ? 0 : trial.tolerance.entry * Math.abs(b));
  const shape = (ours.at(-1)?.path ?? []).map((position) => position + 1);
  return ours.map(({ value, path }, at) => ({
    sample,
    field,
    place: placeOf(path, shape, LIST_AXES),
    isWrong: differs(theirs[at].value, value),
    given: theirs[at].value,
    isAngle: isAngle && !isLevel,
    right: value,
    level: isLevel ? levelsOf(trial, field)(at) : undefined,
    isTelling: () => !sample.guess() || differs(leavesOf(guessed())[at]?.value ?? value, value),
  }));
}

/** Where the request fixes every entry. */
function entryParts(sample: Sample, field: string, given: ComplexArray, right: ComplexArray): Part[] | undefined {
  if (given.re.length !== right.re.length) return undefined;
  const axes = right.shape.length > 1 ? MATRIX_AXES : LIST_AXES;
  return Array.from(right.re, (re, k) => ({
    sample,
    field,
    place: placeOf(subscriptsOf(k, right.shape), right.shape, axes),
    isWrong: !(Math.hypot(given.re[k] - re, given.im[k] - right.im[k]) <= sample.trial().tolerance.entry),
    isTelling: () => re !== 0 || right.im[k] !== 0,
  }));
}

/** Where each column may have a phase of its own. */
function columnParts(sample: Sample, trial: Trial): Part[] {
  const sent = sentPrecoder(trial);
  const right = sentPrecoder({ ...trial, response: trial.reference() });
  if (!sent || !right || sent.cols !== right.cols || sent.pages !== right.pages) return [];
  return Array.from({ length: right.pages * right.cols }, (_, k) => {
    const path = subscriptsOf(k, [right.pages, right.cols]);
    const [ours, theirs] = [right, sent].map((F) => columns(page(F, path[0]), path[1], 1));
    const isWrong = mismatchUpToColumnPhases(ours, theirs) > trial.tolerance.entry;
    const place = placeOf(path, [right.pages, right.cols], ['column', 'page']);
    return { sample, field: 'precoder', place, isWrong, isTelling: () => true };
  });
}

/** Undefined if a field is given in a form that cannot be held against the right one, such as a list of another length. */
function fieldParts(
  sample: Sample,
  given: Values,
  right: Values,
  guessed: () => unknown,
  prefix = '',
): Part[] | undefined {
  const lists = Object.entries(right).map(([name, value]) => {
    const [own, field] = [given[name], prefix + name];
    if (own === undefined || value === undefined) return [];
    if (isComplexArray(value)) return isComplexArray(own) ? entryParts(sample, field, own, value) : undefined;
    const guessedField = (values = guessed()): unknown => (isRecord(values) ? values[name] : undefined);
    if (isRecord(value)) return isRecord(own) ? fieldParts(sample, own, value, guessedField, `${field}.`) : undefined;
    if (typeof value === 'string' || typeof value === 'boolean') return own === value ? [] : undefined;
    return numberParts(sample, field, own, value, guessedField);
  });
  return lists.every((parts) => parts !== undefined) ? lists.flat() : undefined;
}

/** Whether one of two paths, such as `feedback` and `feedback.i2[3]`, lies within the other. */
function overlaps(one: string, other: string): boolean {
  const [first, second] = [one, other].map((path) => path.split(/[.[]/));
  return first.every((step, k) => k >= second.length || step === second[k]);
}

/** The parts, if they show the fault that the grader found. Otherwise something else is wrong too, such as a missing field. */
function showingFault({ field: fault }: Sample, parts: Part[] = [], prefix = ''): Part[] {
  return fault === undefined || parts.some(({ field, isWrong }) => isWrong && overlaps(prefix + field, fault))
    ? parts
    : [];
}

/** The parts of a failed answer, held against the reference's. There are none unless they tell all that is wrong. */
export function partsOf(sample: Sample): Part[] {
  const trial = sample.trial();
  if (trial.operation !== 'feedback') {
    const parts = fieldParts(sample, trial.response, trial.reference(), () => undefined);
    return showingFault(sample, parts);
  }
  const [given, right] = [spelledFeedback(trial), referenceFeedback(trial)];
  if (!given || !right || Object.values(right).some(isComplexArray)) {
    const isInPrecoder = ['feedback', 'precoder'].some((field) => overlaps(field, sample.field ?? field));
    return isInPrecoder ? columnParts(sample, trial) : [];
  }
  // The indices of two ranks belong to two tables.
  const comparable = (given.streams ?? right.streams) === right.streams ? right : { streams: right.streams };
  const parts = fieldParts(sample, given, { ...comparable, pmi: undefined }, () => sample.guess()?.answer.feedback);
  return showingFault(sample, parts, 'feedback.');
}

export const KIND: Property<Part> = {
  name: 'the field',
  read: ({ field, level }) => level?.kind ?? field,
  say: (relation, value) => (relation === '=' ? `it is ${value}` : `it is not ${value}`),
};

export function partFamilies(parts: readonly Part[]): Property<Part>[][] {
  const axes = [...new Set(parts.flatMap(({ place }) => Object.keys(place)))];
  const named = (axis: string): string => {
    const isWideband = parts.some(({ sample }) => sample.trial().size?.subcarriers);
    const isTable = parts[0].sample.operation === 'codebook';
    return axis !== 'page' ? axis : isTable ? 'codeword' : isWideband ? 'subcarrier' : 'matrix';
  };
  const places = axes.flatMap((axis): Property<Part>[] => {
    const along = ({ place }: Part): readonly number[] => place[axis] ?? [];
    return [
      {
        name: `its ${named(axis)}`,
        read: (part) => along(part)[0],
        say: (relation, value) => `its ${named(axis)} index ${relation === '=' ? 'is' : relation} ${value}`,
      },
      {
        name: axis === 'entry' ? 'it ends its list' : `it is in the last ${named(axis)}`,
        opposite: axis === 'entry' ? 'it does not end its list' : `it is not in the last ${named(axis)}`,
        read: (part) => along(part)[0] === along(part)[1] - 1,
      },
      {
        name: `it is in the second half of ${axis === 'entry' ? 'its list' : `the ${named(axis)}s`}`,
        read: (part) => 2 * along(part)[0] >= along(part)[1],
      },
    ];
  });
  const halves = [...new Set(parts.map(({ level }) => level?.upperHalf))].map(
    (upperHalf): Property<Part> => ({
      name: `it ${upperHalf ?? 'lies in the upper half of its range'}`,
      read: ({ level, right = 0 }) => level !== undefined && level.upperHalf === upperHalf && 2 * right >= level.count,
    }),
  );
  const values: Property<Part>[] = [
    ...halves,
    {
      name: 'it should be at its highest level',
      read: ({ level, right }) => level !== undefined && right === level.count - 1,
    },
    {
      name: 'it should be at an end of its range',
      read: ({ level, right }) => level !== undefined && (right === 0 || right === level.count - 1),
    },
    {
      name: 'it lies past π',
      read: ({ isAngle = false, right = 0 }) => isAngle && right >= Math.PI,
    },
    {
      name: 'it lies between π/2 and 3π/2',
      read: ({ isAngle = false, right = 0 }) => isAngle && Math.cos(right) < 1e-9,
    },
    {
      name: 'its right value',
      read: ({ right }) => (Number.isInteger(right) ? right : undefined),
      say: (relation, value) => `it should be ${relation === '=' ? '' : `${relation} `}${value}`,
    },
    {
      name: 'its stream',
      read: ({ level }) => level?.stream,
      say: (relation, value) => `its stream index ${relation === '=' ? 'is' : relation} ${value}`,
    },
  ];
  return [[KIND], places, values];
}
