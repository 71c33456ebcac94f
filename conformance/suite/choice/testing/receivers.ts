// Receivers with rules of their own, sound and broken, as functions that answer the suite's questions.

import { Random } from '../../../../worker/link/random.ts';
import { gram, page, zeros } from '../../../../worker/math/matrix.ts';
import { rightSingularSystem } from '../../../../worker/math/singular.ts';
import { planFeedback } from '../../../../worker/operations/feedback.ts';
import { LOCAL_LIMITS } from '../../../../worker/operations/limits.ts';
import { channelAt } from '../../../../worker/operations/read-channels.ts';
import { findScheme } from '../../../../worker/schemes/registry.ts';

function planOf({ scheme, request }, changes = {}) {
  const found = findScheme(scheme);
  const known = Object.entries(changes).filter(([name]) => name in found.parameters.shape);
  const plan = planFeedback(found, { ...request, ...Object.fromEntries(known) }, { limits: LOCAL_LIMITS });
  const reports = found.freeChoice.reports(plan.parameters, plan.channels.size);
  return { ...plan, reports, channel: channelAt(plan.channels, 0) };
}

function reference(question, changes, view = (channel) => channel) {
  const { receiver, channel } = planOf(question, changes);
  return { feedback: receiver.report(view(channel)).feedback };
}

/** The eigenvalues and eigenvectors of the mean of HᴴH over the band. */
function covarianceModes(channel) {
  const sum = zeros(channel.cols, channel.cols);
  for (let k = 0; k < channel.pages; k++) {
    const { re, im } = gram(page(channel, k));
    for (const at of re.keys()) [sum.re[at], sum.im[at]] = [sum.re[at] + re[at], sum.im[at] + im[at]];
  }
  return rightSingularSystem(sum);
}

/** The best entry of a rank that `rankOf` picks, or of the nearest rank that is allowed. */
function withRank(rankOf) {
  return (question) => {
    const { reports, channel } = planOf(question);
    const wanted = rankOf(channel, question.request.snrDb);
    const rank = reports.ranks.findLast((each) => each <= wanted) ?? reports.ranks[0];
    return { feedback: reports.best(channel, rank, question.request.snrDb ?? 0) };
  };
}

function drawn(seedOf) {
  return (question) => {
    const { reports } = planOf(question);
    const random = new Random(seedOf(question));
    return { feedback: reports.random(reports.ranks[random.below(reports.ranks.length)], random) };
  };
}

export const SOUND = {
  reference: (question) => reference(question),
  'sum rate': (question) => reference(question, { criterion: 'rate', snrDb: question.request.snrDb ?? 0 }),
  'noise 6 dB off': (question) => reference(question, { snrDb: (question.request.snrDb ?? 0) + 6 }),
  // Each mode within 12 dB of the strongest gets a layer. These are eigenvalues of the covariance's square.
  'condition number': withRank((channel) => {
    const { values } = covarianceModes(channel);
    return values.filter((value) => value > values[0] / 16 ** 2).length;
  }),
  'rank from the SNR': withRank((_, snrDb) => (snrDb < 5 ? 1 : snrDb < 15 ? 2 : 4)),
  // It sees only the band's covariance R, as a flat channel with HᴴH = R.
  covariance: (question) =>
    reference(question, {}, (channel) => {
      const { values, vectors } = covarianceModes(channel);
      const { pages, rows, cols } = channel;
      const part = (parts, sign) =>
        channel.re.map((_, at) => {
          const [mode, port] = [Math.floor(at / cols) % rows, at % cols];
          return mode < cols
            ? (sign * Math.max(0, values[mode]) ** 0.25 * parts[port * vectors.cols + mode]) / Math.sqrt(pages)
            : 0;
        });
      return { ...channel, re: part(vectors.re, 1), im: part(vectors.im, -1) };
    }),
};

export const BROKEN = {
  conjugated: (question) => reference(question, {}, (channel) => ({ ...channel, im: channel.im.map((y) => -y) })),
  stuck: drawn(() => 1),
  random: drawn(({ id }) => [...id].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 2 ** 32, 7)),
};
