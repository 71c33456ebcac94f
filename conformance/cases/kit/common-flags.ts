import type { CaseSet } from './group.ts';

export const COMMON_FLAGS: CaseSet = {
  flags: {
    complex: 'A complex channel: exposes a conjugated H, exchanged real and imaginary parts, and +j for −j.',
    'non-square': 'Nr differs from Nt: exposes a transposed H and exchanged axes.',
    'every-codeword': 'One case for each codeword: exposes a wrong table entry and a codeword that is never reached.',
    transmitter: 'The precoder from the feedback alone: exposes a transmitter that disagrees with its receiver.',
    table: 'A whole codebook: exposes a wrong entry, order or scaling.',
    tie: 'Several answers are right: exposes code that fails on equal scores, and checkers that accept only one.',
    'near-tie': 'The best answer wins narrowly: exposes a coarse metric, lost precision and a generous tie rule.',
    scale: 'Entries far from 1: exposes absolute epsilons, overflow and underflow.',
    'zero-channel': 'H is zero: exposes a division by its norm. Any feasible answer is right.',
    'zero-row': 'A receive antenna gets nothing: exposes 0/0 in a combiner.',
    'zero-column': 'A transmit antenna reaches nobody: exposes the phase of zero, and a zero phase reference.',
    'rank-deficient': 'H has less than full rank: exposes inverses and divisions by a zero singular value.',
    'repeated-singular-value': 'Singular values tie: exposes iterations that need a gap, and comparisons of bases.',
    'real-channel': 'H is real: exposes phases of exactly 0 and π, and iterations that stay on a real saddle.',
    'one-antenna': 'One transmit or receive antenna: exposes lost axes and empty lists.',
    'every-stream': 'Several streams: exposes a later column that is wrong, and a metric that misses its cross terms.',
    printed: 'The answer is printed in the source.',
    invalid: 'The request has exactly one fault, and must be refused by an implementation that validates its input.',
  },
  groups: [],
};
