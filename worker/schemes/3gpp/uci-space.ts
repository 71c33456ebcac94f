// The requests that the suite draws for `pack` and `unpack`.
import { upTo } from '../../scheme-kit/common-axes.ts';
import type { Draw, Space } from '../../scheme-kit/space.ts';
import { singlePanelCodebook } from './single-panel.ts';
import { drawAllowedRanks, pickPanel } from './spaces.ts';
import { PANELS, portsOf } from './type1-panels.ts';
import { pack } from './uci-coder.ts';
import type { Configuration, ReportFields } from './uci-fields.ts';
import { CQI_BITS, codewordsOf, SUBBAND_CQI_BITS } from './uci-layout.ts';

function pickConfiguration(draw: Draw): Configuration {
  const { pick } = draw;
  const nt = pick('nt', [...new Set(PANELS.map(portsOf))]);
  const uplink = pick('uplink', ['pucch', 'pusch']);
  const formats = uplink === 'pusch' ? (['wideband', 'subband'] as const) : (['wideband'] as const);
  const [pmiFormat, cqiFormat] = [pick('pmiFormat', formats), pick('cqiFormat', formats)];
  return {
    nt,
    ...pickPanel(draw, nt),
    uplink,
    csiResources: pick('csiResources', [1, 2, 3, 8]),
    reportLi: pick('reportLi', [false, true]),
    pmiFormat,
    cqiFormat,
    subbands: [pmiFormat, cqiFormat].includes('subband') ? pick('subbands', [1, 2, 5, 10, 19]) : undefined,
  };
}

function drawReport(draw: Draw): { configuration: Configuration; report: ReportFields } {
  const { pick, has, random } = draw;
  const plain = pickConfiguration(draw);
  const { mostStreams, layout } = singlePanelCodebook(plain, plain.nt);
  const highest = Math.min(mostStreams, has('high-ranks') ? mostStreams : 4);
  const streams = pick('rank', upTo(highest));
  const allowedRanks = has('restrictions') ? drawAllowedRanks(draw, highest, streams) : undefined;
  const { csiResources, reportLi, pmiFormat, cqiFormat, subbands = 1 } = plain;
  const list = (length: number, count: number): number[] => Array.from({ length }, () => random.below(count));
  const { counts } = layout(streams);
  const [i11, i12, i13, i2] = counts.map((count) => random.below(count));
  const cqi = list(codewordsOf(streams), 2 ** CQI_BITS);
  const report = {
    feedback: { i11, i12, i13, i2: pmiFormat === 'subband' ? list(subbands, counts[3]) : i2, streams },
    cri: random.below(csiResources),
    li: reportLi ? random.below(Math.min(streams, 4)) : undefined,
    cqi,
    subbandCqi: cqiFormat === 'subband' ? cqi.map(() => list(subbands, 2 ** SUBBAND_CQI_BITS)) : undefined,
  };
  return { configuration: { ...plain, allowedRanks }, report };
}

export const packSpace: Space = (draw) => {
  const { configuration, report } = drawReport(draw);
  return { nr: 1, nt: configuration.nt, parameters: { ...configuration, ...report } };
};

export const unpackSpace: Space = (draw) => {
  const { configuration, report } = drawReport(draw);
  return { nr: 1, nt: configuration.nt, parameters: { ...configuration, ...pack({ ...configuration, ...report }) } };
};
