// Answers that are right, but for another scheme.

import { asArray, page } from '../../math/matrix.ts';
import { atSafeScale } from '../../math/scale.ts';
import { rightSingularSystem, singularCost } from '../../math/singular.ts';
import { spend } from '../../scheme-kit/judging/work-meter.ts';
import { isComplexArray } from '../../scheme-kit/replay-mistakes.ts';
import type { Fit, Mistake, Scheme, Trial, Values } from '../../scheme-kit/scheme.ts';
import { SCHEMES } from '../../schemes/registry.ts';
import { referenceFeedback, sentPrecoder } from './trial.ts';

const OTHER_SCHEME = 'other-scheme';

/** The changes that leave of the request's parameters those that the other scheme knows, if it can do with them. */
function requestFor(other: Scheme, { scheme, request, parameters, size }: Trial): Values | undefined {
  const names = Object.keys(scheme.parameters.shape);
  const isShared = (name: string): boolean => other.parameters.shape[name]?.safeParse(parameters[name]).success;
  const shared = Object.fromEntries(names.filter(isShared).map((name) => [name, request[name]]));
  const isWideband = size?.subcarriers !== undefined;
  if (isWideband ? !other.wideband : other.wideband === 'always') return undefined;
  if (!other.parameters.safeParse(shared).success) return undefined;
  return { ...Object.fromEntries(names.map((name) => [name, undefined])), ...shared };
}

/** The ways in which an answer may be the other scheme's: as it stands, or as this scheme's name for its precoder. */
function readings(other: Scheme, trial: Trial): (Values | undefined)[] {
  const { operation, feedback, response, size } = trial;
  const sharesFields = feedback && Object.keys(feedback).every((name) => name in other.feedback.shape);
  if (operation === 'codebook') return [other.codebook && { codewords: response.codewords }];
  if (operation === 'precoder') return [sharesFields ? { precoder: response.precoder } : undefined];
  const sent = sentPrecoder(trial);
  return [
    sharesFields ? { feedback } : undefined,
    sent && { precoder: asArray(size?.subcarriers ? sent : page(sent, 0)) },
  ];
}

function fitsScheme(other: Scheme, trial: Trial): Fit {
  const request = trial.size && requestFor(other, trial);
  if (!request) return undefined;
  const dropped = Object.fromEntries(Object.keys(trial.response).map((name) => [name, undefined]));
  const passes = (answer: Values | undefined): Fit =>
    answer && trial.regrade({ scheme: other, request, response: { ...dropped, ...answer } });
  const fits = readings(other, trial).map(passes);
  if (!fits.includes(true)) return fits.includes(false) ? false : undefined;
  if (trial.hasPassed) return true;
  // A scheme that accepts the right answer too is only more lenient.
  const feedback = referenceFeedback(trial) ?? trial.feedback;
  const right = readings(other, { ...trial, response: trial.reference(), feedback });
  return fits.some((fit, k) => fit && !passes(right[k]));
}

function fitsSingularPhases(trial: Trial): Fit {
  const { channel } = trial.request;
  const isUnquantised = trial.operation === 'feedback' && trial.reference().feedbackBits === null;
  const sent = isUnquantised && isComplexArray(channel) && channel.shape.length === 2 && sentPrecoder(trial);
  if (!sent || trial.hasPassed) return undefined;
  const H = atSafeScale({ ...channel, rows: channel.shape[0], cols: channel.shape[1] });
  if (sent.re.length !== H.cols) return undefined;
  spend(singularCost(H.rows, H.cols));
  const { vectors } = rightSingularSystem(H);
  // Σ conj(vₖ)·wₖ reaches Σ|vₖ|/√Nt only if every entry has the magnitude 1/√Nt and the phase of vₖ.
  let [re, im, most] = [0, 0, 0];
  for (let k = 0; k < H.cols; k++) {
    const [x, y] = [vectors.re[k * vectors.cols], vectors.im[k * vectors.cols]];
    if (Math.abs(Math.hypot(sent.re[k], sent.im[k]) - H.cols ** -0.5) > trial.tolerance.entry) return false;
    re += x * sent.re[k] + y * sent.im[k];
    im += x * sent.im[k] - y * sent.re[k];
    most += Math.hypot(x, y) * Math.hypot(sent.re[k], sent.im[k]);
  }
  return Math.hypot(re, im) >= most * (1 - trial.tolerance.entry ** 2 - 1e-12);
}

const SINGULAR_PHASES: Mistake = {
  id: OTHER_SCHEME,
  name: 'equal gains with the phases of the strongest singular vector',
  advice: 'mrt keeps the magnitudes of that vector too, and egt goes on from its phases to an optimum.',
  fits: fitsSingularPhases,
  yieldsTo: ({ name }) => name === 'the answers of egt',
};

/** A scheme that accepts any legal report cannot vouch for one. */
export function otherSchemeMistakes(scheme: Scheme): Mistake[] {
  const others = SCHEMES.filter((other) => other !== scheme && !other.freeChoice?.isAlwaysFree).map(
    (other): Mistake => ({
      id: OTHER_SCHEME,
      name: `the answers of ${other.id}`,
      advice: `They are right for ${other.id} (${other.title}). Check which code the scheme's name selects.`,
      fits: (trial) => fitsScheme(other, trial),
      yieldsTo: ({ id }) => id !== OTHER_SCHEME,
    }),
  );
  return [...others, SINGULAR_PHASES];
}
