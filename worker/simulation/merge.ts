import { InputError } from '../messages/input-error.ts';
import { pointOf, type SimulationResult, tallyOf } from './result.ts';

function runOf({ first: _first, count: _count, warnings: _warnings, points, ...head }: SimulationResult): string {
  return JSON.stringify([Object.entries(head).sort(), points.map(({ snrDb }) => snrDb)]);
}

/** The result of one run from those of its shards, in any order. They must leave no gap and not overlap. */
export function mergeShards(shards: readonly SimulationResult[]): SimulationResult {
  const ordered = shards.toSorted((a, b) => a.first - b.first);
  const [head] = ordered;
  let end = head.first;
  for (const shard of ordered) {
    if (runOf(shard) !== runOf(head)) {
      throw new InputError('shards', 'The shards come from different runs. They may differ only in first and count.');
    }
    if (shard.first !== end) {
      throw new InputError('shards', `One shard ends before channel ${end}, but the next starts at ${shard.first}.`);
    }
    end += shard.count;
  }
  const points = head.points.map(({ snrDb }, k) =>
    pointOf(snrDb, tallyOf(ordered.map((shard) => shard.points[k])), head.engine),
  );
  return { ...head, count: end - head.first, points };
}
