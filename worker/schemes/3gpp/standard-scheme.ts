import type { Scheme, TransmitterSize } from '../../scheme-kit/scheme.ts';
import { searchCost } from '../../scheme-kit/search/search.ts';
import { checkTableEntry } from './judge-table.ts';
import { legalReports } from './legal-reports.ts';
import {
  dependsOnSnr,
  ranksOf,
  type Selection,
  type StandardDetails,
  standardDetails,
  standardReceiver,
} from './receiver.ts';
import type { Ranked, Standard } from './standard.ts';
import { requireRank, standardTransmitter } from './transmitter.ts';

type SharedPart = 'wideband' | 'details' | 'cost' | 'link' | 'codebook' | 'transmitter' | 'receiver' | 'freeChoice';

/** Multiply-adds to build one entry of a codeword. */
const BUILD_COST = 100;

/** What a subcarrier costs apart from the search: its page of the channel and of the answer. */
const SUBCARRIER_COST = 3000;

/** All of a 3GPP scheme but its names and fields. `configure` throws an `InputError` for what its standard lacks. */
export function standardScheme<Parameters extends Selection, Feedback extends Ranked>(
  configure: (parameters: Parameters, size: TransmitterSize) => Standard<Feedback>,
): Pick<Scheme<Parameters, Feedback, StandardDetails>, SharedPart> {
  function standardOf(parameters: Parameters, size: TransmitterSize): Standard<Feedback> {
    const standard = configure(parameters, size);
    requireRank(parameters.streams ?? 1, standard.mostStreams, 'streams');
    return standard;
  }
  return {
    wideband: 'optional',
    details: standardDetails,
    cost(parameters, size) {
      const standard = standardOf(parameters, size);
      const sum = (cost: (count: number, rank: number) => number): number =>
        ranksOf(standard, parameters, size).reduce((total, rank) => total + cost(standard.count(rank), rank), 0);
      // A layer's SINR takes a column of the inverse, on top of the factorisation that any search pays for.
      const perSubcarrier = sum((count, rank) => searchCost(count, size, rank) + count * (40 + 4 * rank ** 3));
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
      const { codewords } = standard.table(streams);
      return { codewords, distance: 'chordal', check: checkTableEntry, details: standard.codebookDetails?.(streams) };
    },
    freeChoice: {
      indexFields: ['index', 'i11', 'i12', 'i13', 'i2'],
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
