// The operations `pack` and `unpack` of `nr-type1`, and their judges.
import { required } from '../../scheme-kit/fields.ts';
import { checkEqual } from '../../scheme-kit/judging/checks.ts';
import { Rejection } from '../../scheme-kit/judging/rejection.ts';
import { defineOperation, type Operation } from '../../scheme-kit/scheme.ts';
import { singlePanelCodebook, singlePanelRank } from './single-panel.ts';
import { joined, type PackRequest, pack, packSlots, unpack, type WrittenSlot } from './uci-coder.ts';
import {
  asRows,
  type Configuration,
  configurationFields,
  type PartFields,
  partFields,
  type ReportFields,
  reportFields,
  unpackFields,
} from './uci-fields.ts';
import { PARTS, type Part } from './uci-layout.ts';
import { packSpace, unpackSpace } from './uci-space.ts';

/** At most, one table is built to test the restriction. */
const COST = 1e7;

/** Names the first field whose bits differ, and shows the right string field by field. */
function checkPart(part: Part, slots: readonly WrittenSlot[], given: string | undefined): void {
  const [expected, actual] = [joined(slots), given ?? ''];
  if (actual === expected) return;
  const sent = slots.filter(({ text }) => text !== '');
  const wrong = sent.find((_, k) => !actual.startsWith(joined(sent.slice(0, k + 1))));
  const length = actual.length === expected.length ? '' : ` It has ${actual.length} bits, not ${expected.length}.`;
  const layout = sent.map(({ name, text }) => `${name} ${text}`).join(', ') || 'empty';
  const reason = `${part} is wrong${wrong ? ` from ${wrong.name} on` : ''}.${length} It should be: ${layout}.`;
  throw new Rejection(part, reason, { expected, actual: given });
}

const packOperation = defineOperation<PackRequest, PartFields>({
  summary: 'A CSI report as the bits of its UCI',
  request: configurationFields.extend({
    ...reportFields.shape,
    feedback: reportFields.shape.feedback.strict().describe('The rank and the PMI'),
    streams: singlePanelRank.optional().describe('The rank, if feedback leaves it out'),
  }),
  response: partFields,
  example: { nt: 8, uplink: 'pusch', feedback: { streams: 2, i11: 5, i13: 3, i2: 1 }, cqi: [12] },
  space: packSpace,
  cost: () => COST,
  run: pack,
  judge(request, answer) {
    const slots = packSlots(request);
    for (const part of PARTS) checkPart(part, slots[part], answer[part]);
  },
});

/** A number that has only one value may be left out, and a list of one may have lost its brackets. */
function judgeReport(request: Configuration & PartFields, answer: Partial<ReportFields>): void {
  const expected = unpack(request);
  const { streams = 1 } = expected.feedback;
  const need = <Value>(value: Value | undefined, field: string): Value => required(value, field, 'the bits hold it');
  const feedback = need(answer.feedback, 'feedback');
  const scalar = (field: string, count: number, wanted: number | undefined, given: number | undefined): void =>
    checkEqual(field, wanted, count > 1 ? need(given, field) : given);
  const { counts } = singlePanelCodebook(request, request.nt).layout(streams);
  scalar('cri', request.csiResources, expected.cri, answer.cri);
  checkEqual('feedback.streams', streams, need(feedback.streams, 'feedback.streams'));
  if (request.reportLi) scalar('li', streams, expected.li, answer.li);
  for (const [k, name] of (['i11', 'i12', 'i13'] as const).entries()) {
    scalar(`feedback.${name}`, counts[k], expected.feedback[name], feedback[name]);
  }
  checkEqual('feedback.i2', [expected.feedback.i2].flat(), [feedback.i2].flat());
  checkEqual('cqi', expected.cqi, need(answer.cqi, 'cqi'));
  if (!expected.subbandCqi) return;
  checkEqual('subbandCqi', expected.subbandCqi, asRows(need(answer.subbandCqi, 'subbandCqi'), expected.cqi.length));
}

const unpackOperation = defineOperation<Configuration & PartFields, ReportFields>({
  summary: 'The CSI report that the bits of a UCI hold',
  request: unpackFields,
  response: reportFields,
  example: { nt: 8, uplink: 'pusch', part1: '0011100', part2: '0101111' },
  space: unpackSpace,
  cost: () => COST,
  run: unpack,
  judge: judgeReport,
});

export const UCI_OPERATIONS: Readonly<Record<string, Operation>> = { pack: packOperation, unpack: unpackOperation };
