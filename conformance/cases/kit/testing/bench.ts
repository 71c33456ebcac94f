import { asArray, page } from '../../../../worker/math/matrix.ts';
import { InputError } from '../../../../worker/messages/input-error.ts';
import { evaluate } from '../../../../worker/operations/evaluate.ts';
import { planFeedback } from '../../../../worker/operations/feedback.ts';
import { LOCAL_LIMITS } from '../../../../worker/operations/limits.ts';
import { toJson } from '../../../../worker/operations/to-json.ts';
import { readSetting } from '../../../../worker/operations/transmitter-side.ts';
import { FEATURES } from '../../../../worker/scheme-kit/features.ts';
import { findScheme } from '../../../../worker/schemes/registry.ts';
import { examine } from '../../../suite/run-suite.ts';
import { isInvalidCase, selectCases } from '../../../suite/runner/select.ts';

const context = { limits: LOCAL_LIMITS };
const selections = new Map();

/**
 * What an implementation is given: the request's own fields, and for `feedback` also `H`, `nr` and `nt`.
 * `right` and `ask` stand for the parts of it that work.
 */
function question({ scheme: id, operation, request, expected }) {
  const scheme = findScheme(id);
  const ask = (name, body) => evaluate(scheme, name, body, context);
  const right = (changes) => (changes ? ask(operation, { ...request, ...changes }) : structuredClone(expected));
  if (scheme.operations?.[operation]) return { ...request, operation, request, right };
  const plan = operation === 'feedback' ? planFeedback(scheme, request, context) : undefined;
  const { parameters, size } = plan ? { ...plan, ...plan.channels } : readSetting(scheme, request, context);
  const matrices = plan?.channels.matrices;
  const { channel: _, axes: __, scores: ___, ...setting } = request;
  return {
    ...request,
    ...size,
    operation,
    request,
    right,
    H: matrices && (size.subcarriers ? matrices : page(matrices, 0)),
    seeing: (H) => right({ channel: asArray(H), nr: undefined, nt: undefined, axes: undefined }),
    transmit: (feedback) => ask('precoder', { ...setting, ...size, feedback }).precoder,
    table: (changes) => scheme.codebook({ ...parameters, ...changes }, size).codewords,
  };
}

function replyOf({ answer }, testCase) {
  try {
    return { kind: 'response', response: toJson(answer(question(testCase))) };
  } catch (error) {
    if (error instanceof InputError) return { kind: 'error', message: error.message };
    throw error;
  }
}

/**
 * Runs the committed vectors against an implementation in this process, and returns the runner's report.
 * `on` lists what it implements, as `scheme` or `scheme/operation`, and `when` narrows that by the request.
 */
export function runOn(implementation, precision) {
  const { name, on, when = () => true } = implementation;
  const choice = { filters: [], precision };
  if (!selections.has(precision)) selections.set(precision, selectCases(choice));
  const selection = selections.get(precision);
  const isImplemented = (testCase) =>
    !isInvalidCase(testCase) && on.some((prefix) => testCase.id.startsWith(`${prefix}/`)) && when(testCase.request);
  const cases = selection.cases.filter(isImplemented);
  const transport = {
    window: 1,
    open: async () => ({ name, features: FEATURES }),
    ask: async (testCase) => replyOf(implementation, testCase),
    notes: () => [],
  };
  return examine(transport, { ...selection, cases, targets: [] }, { ...choice, target: { kind: 'exec', value: name } });
}
