import { seriesOf } from '../../../conformance/cli/simulation/plot.ts';
import type { Series } from '../../../conformance/suite/plot/line-plot.ts';
import type { Measure } from '../../../conformance/suite/simulation/run-job.ts';
import { crossing } from '../../../worker/simulation/crossing.ts';
import { mergeShards } from '../../../worker/simulation/merge.ts';
import { type Point, pointOf, type SimulationResult, tallyOf } from '../../../worker/simulation/result.ts';
import { difference, type Estimate, estimateFrom, poolsOf } from './estimate.ts';

/** An error rate at which curves are compared. */
export interface Level {
  readonly rate: number;
  readonly measure?: 'ser' | 'ber';
}

/** One simulation, kept in batches. */
export class Curve {
  private readonly whole: SimulationResult;
  private readonly pools: Point[][];

  constructor(batches: readonly SimulationResult[]) {
    const { points, engine } = batches[0];
    this.whole = mergeShards(batches);
    this.pools = poolsOf(batches, (some) =>
      points.map(({ snrDb }, k) => pointOf(snrDb, tallyOf(some.map((batch) => batch.points[k])), engine)),
    );
  }

  at(snrDb: number, measure: Measure): Estimate {
    const position = this.whole.points.findIndex((point) => point.snrDb === snrDb);
    return estimateFrom(this.pools, (points) => points[position][measure]);
  }

  /** The Es/N0 in dB that the level takes. */
  snrAt({ rate, measure }: Level): Estimate {
    return estimateFrom(this.pools, (points) => {
      const found = crossing(points, rate, measure);
      if (!found) throw new Error(`The curve of ${this.whole.scheme} does not cross ${rate}. Widen its SNR range.`);
      return found.snrDb;
    });
  }

  /** How many dB less this curve needs than the other. */
  gainOver(other: Curve, level: Level): Estimate {
    return difference(other.snrAt(level), this.snrAt(level));
  }

  series(label: string, measure: Measure = 'ser'): Series {
    return seriesOf(this.whole, measure, label);
  }
}
