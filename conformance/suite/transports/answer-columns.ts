import { didYouMean, InputError, quoted } from '../../../worker/entry/messages.ts';
import { SCHEMES, type Scheme } from '../../../worker/entry/operations.ts';

export type Step = string | number;
const MOST_ENTRIES = 2 ** 20;
const MOST_WORDS = 5;
const COMMON_FIELDS = ['feedback', 'feedbackBits', 'precoder', 'gain', 'codewords', 'size', 'distance', 'minDistance'];

/** `precoder.re[1][0]`; `precoder_re_1_0` or `precoder_1_0_re`; or `response.gain`, as flattened replies have it. */
function stepsOf(name: string): Step[] {
  const words = name
    .replace(/^response[._]/i, '')
    .split(/[._[\]\s]+/)
    .filter(Boolean);
  const steps = words.map((step) => (/^\d+$/.test(step) ? Number(step) : step));
  const firstSubscript = steps.findIndex((step) => typeof step === 'number');
  const endsInPart = firstSubscript > 0 && /^(?:re|im)$/.test(words[words.length - 1]);
  return endsInPart ? steps.slice(0, -1).toSpliced(firstSubscript, 0, words[words.length - 1]) : steps;
}

function responseFields(scheme: Scheme): string[] {
  const schemas = [scheme.details, ...Object.values(scheme.operations ?? {}).map(({ response }) => response)];
  return [...COMMON_FIELDS, ...schemas.flatMap(({ shape }) => Object.keys(shape))];
}

/** Where a column goes in the scheme's response. A field of the feedback may stand without `feedback.`. */
function pathOf([first, ...rest]: readonly Step[], scheme: Scheme): Step[] | undefined {
  const among = (names: readonly string[]): string | undefined =>
    names.find((name) => name.toLowerCase() === String(first).toLowerCase());
  const inFeedback = among(Object.keys(scheme.feedback.shape));
  const inResponse = among(responseFields(scheme));
  return inFeedback ? ['feedback', inFeedback, ...rest] : inResponse ? [inResponse, ...rest] : undefined;
}

/** The words of one name, as in `Bits Per Phase` or `bits_per_phase_0`, are joined, the longest name first. */
function pathFor(steps: readonly Step[], scheme: Scheme): Step[] | undefined {
  const from = steps.length > 1 && String(steps[0]).toLowerCase() === 'feedback' ? [0, 1] : [0];
  for (let end = Math.min(steps.length, MOST_WORDS); end > 0; end--) {
    for (const start of from.filter((each) => each < end)) {
      const path = pathOf([steps.slice(start, end).join(''), ...steps.slice(end)], scheme);
      if (path && (start === 0 || path[0] === 'feedback')) return path;
    }
  }
  return undefined;
}

/** Where each column goes. Subscripts that start at 1, as `writetable` numbers them, are moved to start at 0. */
export function columnPaths(header: readonly string[], scheme: Scheme): (Step[] | undefined)[] {
  const paths = header.map((name) => pathFor(stepsOf(name), scheme));
  const axisOf = (path: Step[], position: number): string =>
    [position, ...path.filter((step) => typeof step === 'string')].join();
  const least = new Map<string, number>();
  for (const path of paths) {
    path?.forEach((step, position) => {
      const axis = axisOf(path, position);
      if (typeof step === 'number') least.set(axis, Math.min(step, least.get(axis) ?? step));
    });
  }
  return paths.map((path) =>
    path?.map((step, position) =>
      typeof step === 'number' && least.get(axisOf(path, position)) === 1 ? step - 1 : step,
    ),
  );
}

export function ignoredColumns(header: readonly string[]): string[] {
  const isRead = (name: string): boolean =>
    /^(?:unsupported|error|)$/i.test(name) || SCHEMES.some((scheme) => pathFor(stepsOf(name), scheme));
  const known = SCHEMES.flatMap((scheme) => [...Object.keys(scheme.feedback.shape), ...responseFields(scheme)]);
  const ignored = [...new Set(header.filter((name) => !isRead(name)).map((name) => String(stepsOf(name)[0])))];
  if (ignored.length === 0) return [];
  const hint = ignored.length === 1 ? didYouMean(ignored[0], known) : '';
  return [`Ignored the table's columns that name no field of an answer: ${ignored.map(quoted).join(', ')}.${hint}`];
}

export function checkHeader(header: readonly string[]): void {
  const repeated = header.find((name, column) => name && header.indexOf(name) < column);
  if (repeated)
    throw new InputError('answers', `Two columns are named ${quoted(repeated)}. Number them, as in levels[0].`);
  const huge = header.find((name) => stepsOf(name).some((step) => Number(step) > MOST_ENTRIES));
  if (huge) throw new InputError('answers', `The subscript of the column ${quoted(huge)} is too large.`);
}
