// Receivers that answer only `feedback`, and are wrong in ways that cases of a few typical settings let through.

import { describe, expect, it } from 'vitest';
import { page } from '../../../worker/math/matrix.ts';
import { SUBSETS } from '../../../worker/schemes/3gpp/uplink-tables.ts';
import { findScheme } from '../../../worker/schemes/registry.ts';
import { ask, rayleigh } from '../../../worker/testing/requests.ts';
import { runSuite } from '../../suite/run-suite.ts';
import { casesFor } from '../../suite/runner/drawing.ts';
import { selectCases } from '../../suite/runner/select.ts';
import { channelOf } from '../kit/eigenvector-drafts.ts';
import { slipsOf, sumSinr } from './table-slips.ts';

const onParts = ({ re, im }, change) => ({ re: change(re), im: change(im) });
const isWideband = ({ subcarriers }) => subcarriers !== undefined;
const onFirstSubcarrier = (request) =>
  isWideband(request)
    ? { ...request, subcarriers: 1, channel: onParts(request.channel, (pages) => [pages[0]]) }
    : request;

/** Each takes the right receiver, and gives the feedback. */
const MISTAKES = {
  'reads only the first Nt rows': (right, request) => {
    const cut = (rows) => rows.slice(0, rows[0].length);
    return right({
      ...request,
      channel: onParts(request.channel, (part) => (isWideband(request) ? part.map(cut) : cut(part))),
    });
  },
  'chooses the rank on subcarrier 0': (right, request) =>
    right({ ...request, streams: right(onFirstSubcarrier(request)).streams }),
  'chooses the rank from the SNR alone': (right, request) => {
    const most = right({ ...request, snrDb: 100 }).streams;
    return right({ ...request, streams: request.streams ?? (request.snrDb > 7 ? most : 1) });
  },
  'chooses the rank by capacity under every criterion': (right, request) =>
    right({
      ...request,
      streams: request.snrDb === undefined ? request.streams : right({ ...request, criterion: 'capacity' }).streams,
    }),
  'has an SNR that is 1 dB off': (right, request) =>
    right(request.snrDb === undefined ? request : { ...request, snrDb: request.snrDb + 1 }),
  'drops the last subcarrier': (right, request) => {
    if (!(request.subcarriers > 1)) return right(request);
    const silent = (pages) => [...pages.slice(0, -1), pages[0].map((row) => row.map(() => 0))];
    return right({ ...request, channel: onParts(request.channel, silent) });
  },
};

function weighsShortSubbandAsWhole(right, request) {
  const { subcarriers, subbandSize } = request;
  const short = subcarriers % subbandSize;
  if (!short || subbandSize % short) return right(request);
  const padded = (pages) => [
    ...pages.slice(0, -short),
    ...Array(subbandSize / short)
      .fill(pages.slice(-short))
      .flat(),
  ];
  return right({
    ...request,
    subcarriers: subcarriers - short + subbandSize,
    channel: onParts(request.channel, padded),
  });
}

async function failures(scheme, limits, mistake) {
  const right = (request) => ask(scheme, 'feedback', JSON.parse(JSON.stringify(request))).feedback;
  const value = ({ request }) => ({ feedback: mistake(right, request) });
  const target = { kind: 'function', value, capabilities: { schemes: [scheme], only: { [scheme]: limits } } };
  const { results } = await runSuite({
    target,
    filters: [`${scheme}/feedback`],
    excludes: ['*/table-*'],
    precision: 'fixed16',
  });
  return results.filter(({ status, kind }) => status === 'failed' && kind === 'suboptimal').length;
}

describe.for([
  ['lte-downlink', {}],
  ['nr-uplink', { nt: [2], nr: [2, 8] }],
  ['nr-type1', { nt: [4, 32] }],
])('even at fixed16, %s inside %j fails if it', ([scheme, limits]) => {
  const own = scheme === 'nr-type1' ? { 'weighs a short subband as a whole one': weighsShortSubbandAsWhole } : {};
  it.for(Object.entries({ ...MISTAKES, ...own }))('%s', async ([, mistake]) => {
    expect(await failures(scheme, limits, mistake)).toBeGreaterThan(0);
  });
});

describe.for(['lte-downlink', 'nr-uplink'])('the tables of %s', (scheme) => {
  const choice = { filters: [`${scheme}/feedback`], precision: 'double' };
  const chosen = casesFor(selectCases(choice), {}, choice);
  const tables = findScheme(scheme)
    .tables()
    .map(({ picks }) => picks);
  const searches = [...chosen.cases, ...chosen.draw()]
    .filter(({ flags }) => !flags.includes('scale'))
    .filter(({ request, expected }) => expected.acceptable && request.criterion === 'sinr' && !isWideband(request))
    .map(({ request, expected }) => ({ ...request, H: channelOf(request), acceptable: expected.acceptable }));

  function tableOf({ nt, ...parameters }) {
    const { codewords } = findScheme(scheme).codebook(findScheme(scheme).parameters.parse(parameters), { nt });
    return Array.from({ length: codewords.pages }, (_, entry) => page(codewords, entry));
  }

  const score = ({ H, snrDb = 0 }, W) => sumSinr(H, W, snrDb);

  /** LTE never reports its first entry of two layers on two ports. */
  const firstReported = ({ nt, streams }) => (scheme === 'lte-downlink' && nt === 2 && streams === 2 ? 1 : 0);

  const known = new Map(searches.map((each) => [each, new Map()]));
  const scoreOnce = (each, W) => known.get(each).get(W) ?? known.get(each).set(W, score(each, W)).get(W);

  /** An entry that leaves ports silent may never win against those that use all, so its own subset has to show it. */
  const isInSmallerSubset = (picks, entry) =>
    picks.subset !== undefined &&
    SUBSETS.map((subset) => tableOf({ ...picks, subset }).length).some(
      (length) => entry < length && length < tableOf(picks).length,
    );

  function isCaught(picks, table) {
    const { nt, ...parameters } = picks;
    return searches
      .filter((each) => each.H.cols === nt && Object.entries(parameters).every(([name, value]) => each[name] === value))
      .some((each) => {
        const scores = table.map((W, entry) => (entry < firstReported(picks) ? -1 : scoreOnce(each, W)));
        return !each.acceptable.includes(scores.indexOf(Math.max(...scores)));
      });
  }

  it('pass as they are', () => expect(tables.filter((picks) => isCaught(picks, tableOf(picks)))).toEqual([]));

  it('fail with any one element negated or turned by j, unless no score changes or there is no choice', () => {
    const slips = tables.flatMap((picks) => {
      const table = tableOf(picks);
      const probe = { H: rayleigh(1, 4, picks.nt), snrDb: 8 };
      return table.flatMap((W, entry) =>
        slipsOf(W)
          .map((slip, k) => ({ picks, entry, k, table: table.with(entry, slip) }))
          .filter((each) => Math.abs(score(probe, each.table[entry]) / score(probe, W) - 1) > 1e-9)
          .filter(() => table.length > 1 && entry >= firstReported(picks) && !isInSmallerSubset(picks, entry)),
      );
    });
    expect(slips.length).toBeGreaterThan(500);
    expect(
      slips
        .filter(({ picks, table }) => !isCaught(picks, table))
        .map(({ picks, entry, k }) => `${Object.values(picks)} ${entry} ${k}`),
    ).toEqual([]);
  });

  it.runIf(scheme === 'nr-uplink')('fail with a subset that is one entry too long or too short', () => {
    const slips = tables.flatMap((picks) => {
      const [{ length }, whole] = [tableOf(picks), tableOf({ ...picks, subset: undefined })];
      return [length - 1, length + 1]
        .filter((count) => count > 0 && count <= whole.length)
        .map((count) => ({ picks, table: whole.slice(0, count) }));
    });
    expect(
      slips
        .filter(({ picks, table }) => !isCaught(picks, table))
        .map(({ picks, table }) => `${Object.values(picks)} ${table.length}`),
    ).toEqual([]);
  });
});
