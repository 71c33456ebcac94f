import type { ChoiceRule, Precision } from '../../../worker/entry/grading.ts';
import type { Result } from '../reports/report.ts';
import { askAll, type Reply, type Transport } from '../transports/transport.ts';
import type { Case } from '../vectors/format.ts';
import { type Capabilities, outsideReason } from './capabilities.ts';
import { judgeReply } from './judge.ts';
import { isInvalidCase } from './select.ts';

/** An implementation that has been greeted. */
export interface Implementation {
  readonly transport: Transport;
  readonly capabilities: Capabilities;
}

/** A case, what was answered (nothing, if it was not asked), and the finding. */
export interface Outcome {
  readonly testCase: Case;
  readonly reply?: Reply;
  readonly result: Result;
  /** The rule that it was judged by. */
  readonly choice?: ChoiceRule;
  /** Cases that were asked only to locate this failure. They are no part of the verdict. */
  readonly followUps?: readonly Outcome[];
}

export type OnResult = (result: Result, done: number, total: number) => void;

/** The shortest receiver case on an ordinary channel: if it fails, it is the easiest to debug. */
function smokeCase(cases: readonly Case[]): Case | undefined {
  const ordinary = cases.filter(({ operation, flags }) => operation === 'feedback' && flags.includes('complex'));
  const lengths = ordinary.map(({ request }) => JSON.stringify(request).length);
  return ordinary[lengths.indexOf(lengths.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY))] ?? cases[0];
}

/** Asks the smoke case alone, then the rest together. The outcomes are in that order. */
export async function runCases(
  { transport, capabilities }: Implementation,
  cases: readonly Case[],
  precision: Precision,
  onResult?: OnResult,
): Promise<Outcome[]> {
  const { choice } = capabilities;
  const outcomes = new Map<Case, Outcome>();
  const asked: Case[] = [];
  for (const testCase of cases) {
    const reason = outsideReason(capabilities, testCase);
    if (reason) outcomes.set(testCase, { testCase, result: { id: testCase.id, status: 'unsupported', reason } });
    else asked.push(testCase);
  }
  let done = 0;
  const record = (testCase: Case, reply: Reply): void => {
    const result = judgeReply(testCase, reply, precision, capabilities.schemes !== undefined, choice);
    outcomes.set(testCase, { testCase, reply, result, choice });
    onResult?.(result, ++done, asked.length);
  };
  const smoke = smokeCase(asked.filter((testCase) => !isInvalidCase(testCase)));
  if (smoke) record(smoke, await transport.ask(smoke));
  const isRest = (testCase: Case): boolean => testCase !== smoke;
  await askAll(transport, asked.filter(isRest), record);
  return [...(smoke ? [smoke] : []), ...cases.filter(isRest)].flatMap((testCase) => outcomes.get(testCase) ?? []);
}
