import { Random } from '../../../worker/link/random.ts';
import { copyOf, scaled } from '../../../worker/math/matrix.ts';
import { SCHEMES } from '../../../worker/schemes/registry.ts';
import { hasSinrSearch, searchByMeanSinr } from '../3gpp/testing/mutants.ts';
import {
  allocate,
  argmax,
  fullRateAngles,
  isProcedure,
  mapEntries,
  matrixOf,
  minimal,
  search,
} from '../kit/testing/parts.ts';
import { report } from '../wifi/testing/mutants.ts';

const everywhere = (operation) => SCHEMES.map(({ id }) => `${id}/${operation}`);
const SEARCHES = ['sdt', 'qegt', 'grassmannian', 'codebook'];

function roundedPrecoder(q, round) {
  return { precoder: mapEntries(matrixOf(q.right().precoder), (re, im) => [round(re), round(im)]) };
}

/** Right implementations. Those built from the mutants' parts show that a mutant fails for its one fault. */
export const RIGHT_VARIANTS = [
  { name: 'the search', on: SEARCHES, answer: search },
  { name: 'the allocator', on: ['bit-allocation/feedback'], when: isProcedure, answer: allocate },
  { name: 'the full-rate angles', on: ['full-rate/feedback'], answer: fullRateAngles },
  { name: 'the Givens angles', on: ['wifi/feedback'], answer: report },
  { name: 'the mean SINR', on: ['nr-uplink/feedback'], when: hasSinrSearch, answer: searchByMeanSinr },
  {
    name: 'ties broken the other way',
    on: SEARCHES,
    answer: (q) => search(q, { pick: (scores) => scores.length - 1 - argmax(scores.toReversed()) }),
  },
  {
    name: 'the other root of each full-rate angle',
    on: ['full-rate/feedback'],
    answer: (q) => fullRateAngles(q, { offset: Math.PI / 2 }),
  },
  { name: 'the feedback alone', on: everywhere('feedback'), answer: (q) => minimal(q.right()) },
  {
    name: 'the precoder alone, with its phase turned',
    on: [...everywhere('feedback'), ...everywhere('precoder')],
    answer: (q) => ({ precoder: scaled(matrixOf(q.right().precoder), 0.6, -0.8) }),
  },
  {
    name: 'a precoder in float32',
    on: everywhere('feedback'),
    precision: 'single',
    answer: (q) => roundedPrecoder(q, Math.fround),
  },
  {
    name: 'a precoder with 12 fractional bits',
    on: everywhere('feedback'),
    precision: 'fixed16',
    answer: (q) => roundedPrecoder(q, (x) => Math.round(x * 4096) / 4096),
  },
];

const random = new Random(5);

/** Wrong in no known way. */
export const GUESSERS = [
  {
    name: 'a random index',
    on: SEARCHES.map((id) => `${id}/feedback`),
    answer: (q) => search(q, { score: () => random.uniform() }),
  },
  {
    name: 'the right answer for an unrelated channel',
    on: everywhere('feedback'),
    when: ({ channel, phases }) => !phases && [channel.re].flat(3).length <= 24,
    answer: (q) => minimal(q.seeing(random.fillComplexNormal(copyOf(q.H)))),
  },
  {
    name: 'a right search that slips once in ten',
    on: SEARCHES.map((id) => `${id}/feedback`),
    answer: (q) => search(q, random.below(10) ? {} : { score: () => random.uniform() }),
  },
  {
    name: 'refusing half of the cases, and guessing the rest',
    on: ['qegt/feedback'],
    answer: (q) => (random.below(2) ? q.right({ bits: -1 }) : search(q, { score: () => random.uniform() })),
  },
];
