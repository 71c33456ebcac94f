import { copyOf, type Matrix, page, pageRange, type Stack } from '../math/matrix.ts';
import { precoderAt } from '../scheme-kit/batch.ts';
import type { Precoder, Receiver } from '../scheme-kit/scheme.ts';
import { BLOCK_ENTRIES, type Run } from './gain-run.ts';
import type { Link } from './links/link.ts';
import { Outcome, Tally } from './links/tally.ts';
import type { ChannelSource, Fade } from './setup/channels.ts';
import type { Plan } from './setup/plan.ts';

/** One matrix a subcarrier. A single matrix serves them all. */
export function bySubcarrier(precoder: Precoder, subcarriers: number): Matrix[] {
  const isStack = 'pages' in precoder && precoder.pages > 1;
  return Array.from({ length: subcarriers }, (_, k) => (isStack ? page(precoder, k) : precoder));
}

/** The precoder for every page of a block of channels. */
function choosePrecoders({ size }: Plan, receiver: Receiver, block: Stack): Matrix[] {
  const pages = size.subcarriers ?? 1;
  if (!size.subcarriers && receiver.batch) {
    const report = receiver.batch(block);
    return Array.from({ length: block.pages }, (_, k) => precoderAt(report, k));
  }
  const precoders: Matrix[] = [];
  for (let first = 0; first < block.pages; first += pages) {
    precoders.push(...bySubcarrier(copyOf(receiver.report(pageRange(block, first, pages)).precoder), pages));
  }
  return precoders;
}

/** Measures the link on each channel at each SNR. There is one receiver an SNR point, or one for all. */
export function channelRun(plan: Plan, source: ChannelSource, receivers: readonly Receiver[], link: Link): Run {
  const { pages } = source;
  const blockLength = Math.ceil(BLOCK_ENTRIES / (pages * plan.size.nr * plan.size.nt));
  const block = source.allocate(blockLength);
  const fades = Array.from({ length: blockLength }, (_, k): Fade => {
    const view = (stack: Stack): Stack => pageRange(stack, k * pages, pages);
    return { number: 0, reported: view(block.reported), actual: view(block.actual) };
  });
  const outcome = new Outcome();

  function addBlock(length: number, tallies: readonly Tally[]): void {
    const reported = pageRange(block.reported, 0, length * pages);
    let precoders: Matrix[][] = [];
    for (const [point, tally] of tallies.entries()) {
      if (point < receivers.length) {
        const all = choosePrecoders(plan, receivers[point], reported);
        precoders = Array.from({ length }, (_, k) => all.slice(k * pages, (k + 1) * pages));
      }
      for (let k = 0; k < length; k++) {
        fades[k].number = block.number + k;
        link(fades[k], precoders[k], point, outcome.clear());
        tally.add(outcome);
      }
    }
  }

  return (first, count) => {
    const tallies = plan.settings.snrDb.map(() => new Tally());
    for (let done = 0; done < count; done += blockLength) {
      const length = Math.min(blockLength, count - done);
      source.fill(block, first + done, length);
      addBlock(length, tallies);
    }
    return tallies;
  };
}
