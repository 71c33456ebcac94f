// Finds the array to read among the variables of a file.

import { elementCount } from '../../math/complex-array.ts';
import { InputError } from '../../messages/input-error.ts';
import { excerpt } from '../../messages/wording.ts';
import { hint } from '../core/hint.ts';
import type { Stored } from '../core/stored.ts';
import { partsOfStruct } from './stack.ts';
import { describeStored, followPath, listVariables } from './variable-path.ts';

export interface Choice {
  /** Empty for a file that is one array. */
  path: string;
  stored: Stored;
  warnings: string[];
}

export interface VariableSummary {
  name: string;
  holds: string;
}

interface Leaf {
  path: string;
  /** For a path through cells or a struct array, its first value. */
  stored: Stored;
  isStacked: boolean;
}

const DEEPEST_SEARCH = 8;
const MOST_LISTED = 100;

/** The value that `variable` names or, where that leaves a choice, the only array there is. */
export function chooseVariable(root: Stored, variable: string = ''): Choice {
  const start = variable ? followPath(root, variable) : root;
  const leaves = findLeaves(start, variable, false, 0);
  const numeric = leaves.filter(({ stored }) => stored.kind !== 'other');
  const arrays = numeric.filter(({ stored }) => stored.kind !== 'numbers' || elementCount(stored.shape) > 1);
  const named = arrays.filter(({ path }) => path === 'channel');
  const candidates = [named, arrays, numeric].find((list) => list.length > 0) ?? [];
  if (leaves.length === 1 && leaves[0].path === variable) return { path: variable, stored: start, warnings: [] };
  if (candidates.length !== 1) throw undecided(variable, candidates, leaves);
  const { path } = candidates[0];
  const passedOver = leaves.filter((leaf) => leaf !== candidates[0] && couldMatter(leaf.stored));
  const warnings = passedOver.length > 0 ? [`Read ${excerpt(path)}, and not ${list(passedOver)}.`] : [];
  return { path, stored: followPath(root, path), warnings };
}

/** The variables at the top of a file. What is inside them stays packed. */
export function summariseVariables(root: Stored): VariableSummary[] {
  const variables = root.kind === 'structs' ? [...root.items()[0]].slice(0, MOST_LISTED) : [];
  return variables.map(([name, stored]) => ({ name: excerpt(name, 200), holds: describeStored(stored) }));
}

function findLeaves(stored: Stored, path: string, isStacked: boolean, depth: number): Leaf[] {
  const leaf = [{ path, stored, isStacked }];
  if (stored.kind === 'numbers' || stored.kind === 'other') return leaf;
  if (depth > DEEPEST_SEARCH) return [{ path, isStacked, stored: { kind: 'other', description: 'nested too deeply' } }];
  const count = stored.items().length;
  if (count === 0) return [{ path, isStacked, stored: { kind: 'other', description: 'empty' } }];
  if (stored.kind === 'cells') {
    const [first] = stored.items();
    const inner = findLeaves(first, first.kind === 'cells' ? `${path}{:}` : path, isStacked || count > 1, depth + 1);
    return inner.length === 1 && /^(?:\{:\})*$/.test(inner[0].path.slice(path.length))
      ? [{ ...inner[0], path }]
      : inner;
  }
  const [fields] = stored.items();
  const parts = partsOfStruct(fields);
  if (parts) return [{ path, stored: parts[0], isStacked: isStacked || count > 1 }];
  return [...fields].flatMap(([name, value]) =>
    findLeaves(value, path ? `${path}.${name}` : name, isStacked || count > 1, depth + 1),
  );
}

function couldMatter(stored: Stored): boolean {
  return stored.kind !== 'other' || stored.advice !== undefined;
}

function list(leaves: readonly Leaf[]): string {
  return listVariables(
    leaves.map(({ path, stored, isStacked }) => [
      path,
      isStacked ? { kind: 'other', description: `several, the first ${describeStored(stored)}` } : stored,
    ]),
  );
}

/** The channel is likelier to be complex than real, and large than small. */
function promiseOf(stored: Stored): number {
  return stored.kind === 'numbers' ? Number(stored.complex) + 1 - 1 / (1 + elementCount(stored.shape)) : 0;
}

function undecided(variable: string, candidates: readonly Leaf[], leaves: readonly Leaf[]): InputError {
  const owner = excerpt(variable) || 'The file';
  if (candidates.length > 1) {
    const { path } = candidates.reduce((best, leaf) => (promiseOf(leaf.stored) > promiseOf(best.stored) ? leaf : best));
    return new InputError(
      'variable',
      `${owner} holds several arrays: ${list(candidates)}. Choose one with ${hint({ variable: path.slice(0, 200) })} or another of these names.`,
    );
  }
  const advice = leaves.map(({ stored }) => (stored.kind === 'other' ? stored.advice : undefined)).find(Boolean);
  const content = leaves.length > 0 ? `, only ${list(leaves)}` : '';
  return new InputError(
    'channel',
    `${owner} holds no array of numbers${content}. ${advice ?? 'Save the channel in it.'}`,
  );
}
