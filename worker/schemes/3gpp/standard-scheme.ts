import type { Scheme, TransmitterSize } from '../../scheme-kit/scheme.ts';
import { checkTableEntry } from './judge-table.ts';
import { legalReports } from './legal-reports.ts';
import { candidateRanks, ranksOf } from './ranks.ts';
import { dependsOnSnr, type Selection, type StandardDetails, standardDetails, standardReceiver } from './receiver.ts';
import { entryCost, sweepCost } from './scorer.ts';
import { type Ranked, requireRank, type Standard } from './standard.ts';
import { standardTransmitter } from './transmitter.ts';

type SharedPart = 'wideband' | 'details' | 'cost' | 'link' | 'codebook' | 'transmitter' | 'receiver' | 'freeChoice';

/** Multiply-adds to build one entry of a codeword, with its part of the kernel's program. */
const BUILD_COST = 50;

/** About so many entries are then measured singly: the winning group's members, and the winner for its rate and SINRs. */
const SINGLE_ENTRIES = 8;

/** What a subcarrier costs apart from the search: its page of the channel and of the answer. */
const SUBCARRIER_COST = 3000;

/** All of a 3GPP scheme but its names and fields. `configure` throws an `InputError` for what its standard lacks. */
export function standardScheme<Parameters extends Selection, Feedback extends Ranked>(
  configure: (parameters: Parameters, size: TransmitterSize) => Standard<Feedback>,
): Required<Pick<Scheme<Parameters, Feedback, StandardDetails>, SharedPart>> {
  function standardOf(parameters: Parameters, size: TransmitterSize): Standard<Feedback> {
    const standard = configure(parameters, size);
    if (parameters.streams !== undefined) requireRank(parameters.streams, standard, 'streams');
    return standard;
  }
  return {
    wideband: 'optional',
    details: standardDetails,
    cost(parameters, size) {
      const standard = standardOf(parameters, size);
      const sum = (cost: (count: number, rank: number) => number): number =>
        candidateRanks(standard, parameters, size).reduce((total, rank) => total + cost(standard.count(rank), rank), 0);
      const { nr, nt } = size;
      const perSubcarrier = sum((count, rank) => sweepCost(count, nr, rank) + SINGLE_ENTRIES * entryCost(nr, nt, rank));
      return {
        setup: sum((count, rank) => BUILD_COST * count * size.nt * rank),
        perChannel: (perSubcarrier + SUBCARRIER_COST) * (size.subcarriers ?? 1),
      };
    },
    link(parameters, size) {
      const ranks = ranksOf(standardOf(parameters, size), parameters, size);
      const usesSnr = dependsOnSnr(ranks, parameters, size);
      if (usesSnr || size.subcarriers !== undefined) return { kind: 'streams', power: 'as-returned', usesSnr };
      return { kind: 'beam', combiner: 'mrc', power: 'as-returned' };
    },
    codebook(parameters, size) {
      const standard = standardOf(parameters, size);
      const { streams = 1 } = parameters;
      const codewords = standard.table(streams).codewords.toStack();
      return { codewords, distance: 'chordal', check: checkTableEntry, details: standard.codebookDetails?.(streams) };
    },
    freeChoice: {
      indexFields: ['index', 'i11', 'i12', 'i13', 'i2'],
      variants: [
        ['codebookMode', 2],
        ['ng', 4],
        ['subset', 'partialAndNonCoherent'],
        ['subset', 'nonCoherent'],
        ['transformPrecoding', true],
      ],
      reports(parameters, size) {
        const standard = standardOf(parameters, size);
        const ranks = ranksOf(standard, parameters, size);
        return legalReports({ standard, ranks, streams: parameters.streams, size });
      },
    },
    transmitter: (parameters, size) => standardTransmitter(standardOf(parameters, size), parameters.streams, size),
    receiver: (parameters, size) => standardReceiver(standardOf(parameters, size), parameters, size),
  };
}
