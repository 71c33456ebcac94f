import { allocate, aroundCircle, isProcedure, precoderOnly, renumbered } from '../../kit/testing/parts.ts';

export const MUTANTS = [
  {
    name: 'a cast in place of rounding',
    on: ['bit-allocation/feedback'],
    when: isProcedure,
    answer: (q) => allocate(q, { round: Math.floor }),
    mistake: 'floor-for-round',
  },
  {
    name: 'a level of 2^b left unreduced',
    on: ['bit-allocation/feedback'],
    when: isProcedure,
    answer: (q) => allocate(q, { reduce: (level) => level }),
    mistake: 'unreduced-level',
  },
  {
    name: 'a level of 2^b clipped to 2^b − 1',
    on: ['bit-allocation/feedback'],
    when: isProcedure,
    answer: (q) => allocate(q, { reduce: (level, count) => Math.min(level, count - 1) }),
  },
  {
    name: 'line 5 of the algorithm as printed',
    on: ['bit-allocation/feedback'],
    when: isProcedure,
    answer: (q) => allocate(q, { distance: (phase, level, bits) => (bits === 0 ? phase : aroundCircle(phase, level)) }),
    mistake: 'no-wrap',
    says: 'as the paper prints it',
  },
  {
    name: 'errors as plain differences',
    on: ['bit-allocation/feedback'],
    when: isProcedure,
    answer: (q) => allocate(q, { distance: (phase, level) => Math.abs(phase - level) }),
    mistake: 'no-wrap',
    says: 'errors that are not wrapped',
  },
  {
    name: 'levels from phases in (−π, π]',
    on: ['bit-allocation/feedback'],
    when: isProcedure,
    answer: (q) => allocate(q, { reduce: (level, count) => (level > count / 2 ? level - count : level) }),
    mistake: 'no-wrap',
    says: 'negative levels',
  },
  {
    name: 'fields in swapped order, the last antenna first',
    on: ['bit-allocation/feedback', 'bit-allocation/precoder'],
    when: ({ allocation }) => allocation === 'greedy',
    answer(q) {
      const flip = ({ bitsPerPhase, levels }) => ({
        bitsPerPhase: bitsPerPhase.toReversed(),
        levels: levels.toReversed(),
      });
      return renumbered(q, flip, flip);
    },
    mistake: 'swapped-fields',
  },
  {
    name: 'greedy standing in for exhaustive',
    on: ['bit-allocation/feedback'],
    when: ({ allocation }) => allocation !== 'uniform',
    answer: (q) => precoderOnly(q.right({ allocation: 'greedy' })),
    mistake: 'wrong-setting',
    says: 'allocation greedy',
  },
  {
    name: 'levels counted from 1',
    on: ['bit-allocation/feedback'],
    when: isProcedure,
    answer: (q) => allocate(q, { reduce: (level, count) => (level % count) + 1 }),
    mistake: 'indices-from-one',
  },
];
