import { OfdmChannel } from '../../../worker/link/ofdm-channel.ts';
import type { Random } from '../../../worker/link/random.ts';
import { adjoint, type Matrix, page, type Stack, stackOf, zeros } from '../../../worker/math/matrix.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { gridJson } from '../../suite/vectors/channels.ts';
import { degenerateChannels } from '../../suite/vectors/degenerate.ts';
import { sizeName } from '../kit/drafts.ts';
import { type Draft, forever, type Group } from '../kit/group.ts';

export interface Setting {
  readonly name: string;
  readonly size: readonly [subcarriers: number, nr: number, nt: number];
  readonly parameters: Body & { readonly clusterSize: number };
  readonly count: number;
  readonly flags?: readonly string[];
}

/** Yang's channel at 167 ns, with the subcarriers spaced so that a cluster is always as wide as his. */
function drawOfdmChannel(random: Random, { size: [subcarriers, nr, nt], parameters }: Setting): Stack {
  const subcarrierSpacingHz = (48_800 * 8) / parameters.clusterSize;
  const channel = new OfdmChannel({ subcarriers, subcarrierSpacingHz, delaySpreadSeconds: 167e-9 }, nr, nt).draw(
    random,
  );
  // Fewer digits keep the long cases small.
  const coarse = (value: number): number => (subcarriers > 16 ? Math.round(value * 64) / 64 : value);
  return { ...channel, re: channel.re.map(coarse), im: channel.im.map(coarse) };
}

function layoutFlags({ size: [subcarriers, nr, nt], parameters: { clusterSize, criterion } }: Setting): string[] {
  return [
    ...(subcarriers <= clusterSize ? ['one-cluster'] : subcarriers % clusterSize ? ['short-cluster'] : []),
    ...(nr === nt ? [] : ['non-square']),
    ...(criterion === 'mse' ? ['mse'] : []),
  ];
}

export function groupOf(
  scheme: string,
  operation: string,
  setting: Setting,
  drafts: Group['drafts'],
  origin: Group['origin'] = 'generated',
): Group {
  const { name, size, count, flags = [] } = setting;
  const side = operation === 'precoder' ? 'transmitter' : 'complex';
  const id = `${sizeName({ nr: size[1], nt: size[2] })}-${name}`;
  return { scheme, operation, name: id, origin, flags: [side, ...layoutFlags(setting), ...flags], count, drafts };
}

export function fadingGroup(scheme: string, setting: Setting): Group {
  return groupOf(scheme, 'feedback', setting, (random) =>
    forever(() => ({ request: { ...setting.parameters, channel: gridJson(drawOfdmChannel(random, setting)) } })),
  );
}

/** A fading channel with each kind of degenerate matrix in turn on two clusters' first subcarriers, then all zero. */
export function degenerateOfdmGroup(scheme: string, setting: Setting): Group {
  const [subcarriers, nr, nt] = setting.size;
  const { clusterSize } = setting.parameters;
  const draft = (pages: Matrix[], flag: string): Draft => ({
    request: { ...setting.parameters, channel: gridJson(stackOf(pages)) },
    flags: [flag],
  });
  return groupOf(scheme, 'feedback', setting, (random) => [
    ...degenerateChannels(random, { nr, nt }).map(([flag, H]) => {
      const fading = drawOfdmChannel(random, setting);
      const pages = Array.from({ length: subcarriers }, (_, k) => (k === 0 || k === clusterSize ? H : page(fading, k)));
      return draft(pages, flag === 'zero-channel' ? 'zero-subcarrier' : flag);
    }),
    draft(Array(subcarriers).fill(zeros(nr, nt)), 'zero-channel'),
  ]);
}

/** Each subcarrier's rows span one of the matrices, so that matrix is the best precoder there can be. */
export function matchedChannel(matrices: readonly Matrix[]): Body[string] {
  return gridJson(stackOf(matrices.map((matrix) => adjoint(matrix))));
}

export function randomIndices(random: Random, length: number, bits: unknown): number[] {
  return Array.from({ length }, () => random.below(2 ** Number(bits)));
}

/** The transmitter side of any feedback, whether or not a receiver would send it. */
export function transmitterGroup(
  scheme: string,
  setting: Setting,
  feedbackOf: (random: Random, clusters: number, draft: number) => Body,
): Group {
  const [subcarriers, nr, nt] = setting.size;
  const clusters = Math.ceil(subcarriers / setting.parameters.clusterSize);
  return groupOf(scheme, 'precoder', setting, (random) =>
    Array.from({ length: setting.count }, (_, draft) => ({
      request: { ...setting.parameters, nr, nt, subcarriers, feedback: feedbackOf(random, clusters, draft) },
    })),
  );
}

export function tableGroup(scheme: string, requests: readonly Body[]): Group {
  const drafts = (): Draft[] => requests.map((request) => ({ request }));
  return { scheme, operation: 'codebook', name: 'stored', origin: 'generated', flags: ['table'], drafts };
}

/** A valid channel of two equal subcarriers, for requests whose fault lies elsewhere. */
export function plainChannel(nr: number, nt: number): Body[string] {
  const H = zeros(nr, nt);
  H.re.fill(0.5);
  H.im[0] = 1;
  return gridJson(stackOf([H, H]));
}
