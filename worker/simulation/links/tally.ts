/** What one channel gives at one SNR. The semi-analytic engine's errors are expected values, not whole numbers. */
export class Outcome {
  symbols = 0;
  symbolErrors = 0;
  bits = 0;
  bitErrors = 0;
  /** In bit/s/Hz. */
  capacity = 0;

  clear(): this {
    this.symbols = this.symbolErrors = this.bits = this.bitErrors = this.capacity = 0;
    return this;
  }
}

/** Sums over channels of e errors in m trials: all that an error rate and its interval need. */
export class RateSums {
  /** Σe and Σm. */
  errors = 0;
  trials = 0;
  /** Σe², Σe³, Σem and Σm². */
  errorSquares = 0;
  errorCubes = 0;
  products = 0;
  trialSquares = 0;

  addErrors(errors: number, trials: number, weight = 1): void {
    const weighted = weight * errors;
    this.errors += weighted;
    this.errorSquares += weighted * errors;
    this.errorCubes += weighted * errors * errors;
    this.products += weighted * trials;
  }

  addTrials(trials: number, channels = 1): void {
    this.trials += channels * trials;
    this.trialSquares += channels * trials * trials;
  }
}

/** One SNR point's sums over channels. Those of two shards add. */
export class Tally {
  channels = 0;
  readonly symbols = new RateSums();
  readonly bits = new RateSums();
  capacity = 0;
  capacitySquares = 0;

  add({ symbols, symbolErrors, bits, bitErrors, capacity }: Outcome): void {
    this.channels++;
    this.symbols.addTrials(symbols);
    this.symbols.addErrors(symbolErrors, symbols);
    this.bits.addTrials(bits);
    this.bits.addErrors(bitErrors, bits);
    this.addCapacity(capacity);
  }

  addCapacity(capacity: number, weight = 1): void {
    this.capacity += weight * capacity;
    this.capacitySquares += weight * capacity * capacity;
  }
}
