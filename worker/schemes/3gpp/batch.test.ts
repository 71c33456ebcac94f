import { expect, it } from 'vitest';
import { columns, page, pageRange, scaled, setPage, zeros } from '../../math/matrix.ts';
import { rayleigh } from '../../testing/requests.ts';
import { findScheme } from '../registry.ts';

const rowOf = ({ shape, re, lengths }, k) =>
  shape.length === 1 ? re[k] : [...re.subarray(k * shape[1], k * shape[1] + (lengths?.[k] ?? shape[1]))];
const rowsOf = (fields, k) => Object.entries(fields).map(([name, column]) => [name, rowOf(column, k)]);

it.each([
  ['nr-uplink', 4, 4, { snrDb: 10 }],
  ['nr-uplink', 2, 4, { streams: 1 }],
  ['lte-downlink', 4, 4, { snrDb: 12, criterion: 'capacity' }],
  ['lte-downlink', 2, 2, { snrDb: 12, streams: 2 }],
  ['lte-downlink', 2, 2, { snrDb: 8, criterion: 'mse' }],
  ['nr-type1', 3, 8, { snrDb: 6, codebookMode: 2, criterion: 'rate', subsetRestriction: '0110'.repeat(4) }],
  ['nr-type1', 4, 16, { snrDb: 8 }],
  ['nr-type1-multipanel', 40, 16, { snrDb: 5, ng: 4 }],
  ['nr-type1', 8, 8, { snrDb: 15, maxStreams: 8, allowedRanks: [2, 5, 6, 8] }],
])('%s at %i × %i with %j answers a batch as it does each channel', (id, nr, nt, given) => {
  const scheme = findScheme(id);
  const receiver = scheme.receiver(scheme.parameters.parse(given), { nr, nt });
  const channels = rayleigh(nr + nt, nr, nt, 21);
  setPage(channels, 3, zeros(nr, nt));
  setPage(channels, 4, scaled(page(channels, 4), given.snrDb ? 1e-3 : 1e-200));
  const batch = receiver.batch(channels);
  for (let k = 0; k < channels.pages; k++) {
    const channel = pageRange(channels, k, 1);
    const { feedback, feedbackBits, precoder, details } = receiver.report(channel);
    expect(columns(page(batch.precoders, k), 0, batch.ranks?.[k] ?? batch.precoders.cols)).toEqual(precoder);
    expect(batch.gains[k]).toBe(receiver.gain(channel, precoder));
    expect(rowsOf(batch.details(), k)).toEqual(Object.entries(details));
    if (batch.ranks) expect(batch.feedbackBits[k]).toBe(feedbackBits);
    if (batch.feedback) expect(rowsOf(batch.feedback(), k)).toEqual(Object.entries(feedback));
  }
  expect(batch.feedback === undefined).toBe(given.criterion === 'mse');
});
