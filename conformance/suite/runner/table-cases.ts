// Cases that make each entry of a scheme's tables decide a report, since most implementations answer nothing else.

import { stackOf } from '../../../worker/entry/numerics.ts';
import { type AxisValue, drawFrom, type Setting, type TableSearch } from '../../../worker/entry/operations.ts';
import { aimAt, type Targets, targetsOf } from '../vectors/aim.ts';
import { completeRequest, generatedCase } from '../vectors/complete.ts';
import { feedbackRequest, randomFor } from '../vectors/draw-request.ts';
import { drawnId } from '../vectors/drawn-ids.ts';
import type { Case } from '../vectors/format.ts';
import type { DeclaredSpace } from './narrowing.ts';

const MOST_DRAWS = 20;
const FLAGS = ['every-codeword', 'close-call'];

/** A declared setting that searches the table: the preferred one, or one as much like it as is declared. */
function settingFor(declared: DeclaredSpace, table: TableSearch, id: string): [Setting, Targets] | undefined {
  const { scheme } = declared;
  const { picks, preferred, feature } = table;
  const random = randomFor(id);
  for (let draw = 0; draw < MOST_DRAWS && scheme.space; draw++) {
    const bounds = declared.bounds(random);
    const narrow = (axis: string, listed: readonly AxisValue[]): readonly AxisValue[] => {
      const wishes = axis in picks ? picks : preferred;
      if (!(axis in wishes)) return bounds.narrow(axis, listed);
      const allowed = bounds.narrow(axis, [...listed, wishes[axis]]);
      if (allowed.includes(wishes[axis])) return [wishes[axis]];
      return wishes === picks ? [] : allowed;
    };
    const features = bounds.features.filter((each) => each === feature);
    const setting = drawFrom(scheme.space, random, { features, narrow })?.drawn;
    const targets = setting && declared.mayHold('feedback', setting) && targetsOf(scheme, setting, table);
    if (targets) return [setting, targets];
  }
  return undefined;
}

function* casesOfTable(
  declared: DeclaredSpace,
  table: TableSearch,
  group: string,
  isWanted: (id: string) => boolean,
): Iterable<Case> {
  const { scheme, scope } = declared;
  const idOf = (number: number): string => drawnId(`${scheme.id}/feedback`, group, scope, number);
  const found = settingFor(declared, table, idOf(0));
  if (!found) return;
  const [setting, targets] = found;
  const { nr, subcarriers = 1, parameters } = setting;
  // A case decides as many entries as it has clusters.
  const clusterSize = Number(parameters.clusterSize ?? subcarriers);
  const perCase = Math.ceil(subcarriers / clusterSize);
  for (let number = 0; number * perCase < targets.count * (table.rounds ?? 1); number++) {
    const id = idOf(number);
    if (!isWanted(id)) continue;
    const random = randomFor(id);
    const clusters = Array.from({ length: perCase }, (_, k) =>
      aimAt(targets, (number * perCase + k) % targets.count, nr, random),
    );
    const channel = stackOf(Array.from({ length: subcarriers }, (_, k) => clusters[Math.floor(k / clusterSize)]));
    const request = completeRequest(scheme, 'feedback', feedbackRequest(scheme, setting, channel));
    if (request && declared.holds('feedback', request)) yield generatedCase(id, request, FLAGS);
  }
}

export function tableCases(declared: DeclaredSpace, isWanted: (id: string) => boolean): Case[] {
  const tables = declared.scheme.tables?.() ?? [];
  return tables.flatMap((table, at) => [...casesOfTable(declared, table, `table-${at}`, isWanted)]);
}
