import { bisect } from './curve.ts';

// Tests by betting: Waudby-Smith and Ramdas, "Estimating means of bounded random variables by betting". Under the
// hypothesis that is bet against, wealth is a supermartingale, so by Ville's inequality it ever reaches 1/α with
// chance at most α: for any distribution, and however often one looks.

/** Shares of the wealth staked on each channel. Large ones win on a steady loss, small ones on a rare one. */
const STAKES = [0.99, 0.3, 0.03, 0.003];

/** What each channel adds to the reference's error rate: a number from 0 to 1, and for a right answer 0. */
export class Excess {
  channels = 0;
  /** Answers that lose more than is allowed, on their own channel. */
  beyondLimit = 0;
  private readonly positive: number[] = [];

  add(excess: number, isBeyondLimit: boolean): void {
    this.channels++;
    if (excess > 0) this.positive.push(excess);
    if (isBeyondLimit) this.beyondLimit++;
  }

  get mean(): number {
    return this.positive.reduce((sum, excess) => sum + excess, 0) / this.channels;
  }

  /** Whether the true mean exceeds `mean`, at this risk. `growth` imagines a sample that many times as large. */
  isAbove(mean: number, risk: number, growth = 1): boolean {
    return this.wealth(mean, 1 / mean, growth) >= 1 / risk;
  }

  /** It allows for answers not yet seen that lose every symbol. */
  isBelow(mean: number, risk: number, growth = 1): boolean {
    return this.wealth(mean, -1 / (1 - mean), growth) >= 1 / risk;
  }

  interval(lowRisk: number, highRisk: number): [low: number, high: number] {
    const { mean } = this;
    const low = mean > 0 ? bisect(0, mean, (bound) => !this.isAbove(bound, lowRisk)) : 0;
    return [low, mean < 1 ? bisect(mean, 1, (bound) => this.isBelow(bound, highRisk)) : 1];
  }

  /** An upper bound on the share of channels whose answers are beyond the limit. */
  faultRateBelow(risk: number): number {
    if (this.beyondLimit === 0) return 1 - risk ** (1 / this.channels);
    const faults = new Excess();
    for (let k = 0; k < this.channels; k++) faults.add(Number(k < this.beyondLimit), false);
    return faults.interval(risk, risk)[1];
  }

  /** The mean over stakes of Π (1 + stake·odds·(excess − mean)). The odds keep every factor positive. */
  private wealth(mean: number, odds: number, growth: number): number {
    let total = 0;
    for (const stake of STAKES) {
      let logarithm = (this.channels - this.positive.length) * Math.log1p(-stake * odds * mean);
      for (const excess of this.positive) logarithm += Math.log1p(stake * odds * (excess - mean));
      total += Math.exp(growth * logarithm);
    }
    return total / STAKES.length;
  }
}
