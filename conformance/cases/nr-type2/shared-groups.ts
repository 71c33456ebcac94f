// What the vectors of the two Type II schemes have in common.
import type { Random } from '../../../worker/link/random.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { PANELS, portsOf } from '../../../worker/schemes/3gpp/type1-panels.ts';
import { plainChannel } from '../3gpp/lte-nr-drafts.ts';
import { degenerateGroup, randomGroup, scaleGroups } from '../kit/drafts.ts';
import type { CaseSet, Group } from '../kit/group.ts';
import type { Configuration } from './random-reports.ts';

export const PANEL_FIELDS = PANELS.filter(({ n1 }) => n1 > 1).map((panel) => ({ nt: portsOf(panel), ...panel }));

/** Every number of ports with every step d up to `beams`. */
export function portSelections(beamsOn: (nt: number) => number): (Body & { nt: number })[] {
  return [4, 8, 12, 16, 24, 32].flatMap((nt) =>
    [1, 2, 3, 4].slice(0, beamsOn(nt)).map((step) => ({ nt, portSelection: true, portSelectionSamplingSize: step })),
  );
}

/** One `precoder` case for each configuration. The request leaves the rank to the report. */
export function reportGroup<Each extends Configuration>(
  scheme: string,
  flag: string,
  configurations: readonly Each[],
  draw: (random: Random, configuration: Each, at: number) => Body,
): Group {
  return {
    scheme,
    operation: 'precoder',
    name: flag,
    origin: 'generated',
    flags: ['transmitter', flag],
    drafts: (random) =>
      configurations.map((configuration, at) => {
        const { streams: _, ...request } = configuration;
        return { request: { ...request, feedback: draw(random, configuration, at) } };
      }),
  };
}

export function receiverGroups(scheme: string, parameters: Body): Group[] {
  const size = { nr: 2, nt: 8 };
  return [
    degenerateGroup(scheme, 'rank-2', size, { ...parameters, streams: 2 }),
    degenerateGroup(scheme, 'any-rank', size, { ...parameters, snrDb: 10 }),
    randomGroup(scheme, 'rank-1', size, { ...parameters, streams: 1 }, 12),
    ...scaleGroups(scheme, 'rank-1', size, { ...parameters, streams: 1 }),
    randomGroup(scheme, 'only-rank-2', size, { ...parameters, allowedRanks: [2], snrDb: -20 }, 2, ['rank-choice']),
    randomGroup(scheme, 'only-rank-1', size, { ...parameters, allowedRanks: [1], snrDb: 30 }, 2, ['rank-choice']),
  ];
}

export const FEEDBACK_FAULTS: readonly (readonly [string, Body])[] = [
  ['nt', { streams: 1, channel: plainChannel(1, 2) }],
  ['n1', { n1: 3, streams: 1, channel: plainChannel(1, 8) }],
  ['n1', { n1: 4, portSelection: true, streams: 1, channel: plainChannel(1, 8) }],
  [
    'portSelectionSamplingSize',
    { portSelection: true, portSelectionSamplingSize: 3, streams: 1, channel: plainChannel(1, 8) },
  ],
  ['streams', { streams: 2, channel: plainChannel(1, 8) }],
  ['allowedRanks', { allowedRanks: [2], snrDb: 0, channel: plainChannel(1, 8) }],
  ['snrDb', { channel: plainChannel(2, 8) }],
];

/** Requests that differ from a legal one in one field of the report. */
export function brokenReports(
  request: Body & { feedback: Body },
  faults: readonly (readonly [string, Body])[],
): [string, Body][] {
  return faults.map(([field, change]) => [field, { ...request, feedback: { ...request.feedback, ...change } }]);
}

export const caseSet: CaseSet = {
  flags: {
    'beam-sets':
      'A Type II report on each panel: exposes a wrong order of the beams, of their subsets, or of N1 and N2.',
    'port-selection': 'Ports in place of beams: exposes a wrong step, and a selection that does not wrap around.',
    subbands:
      'A Type II report over a band: exposes wrong subband edges, exchanged axes and one norm for all subbands.',
  },
  groups: [],
};
