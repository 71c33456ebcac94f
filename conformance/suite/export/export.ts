import { readJsonArray } from '../../../worker/entry/formats.ts';
import { isJudgedFree } from '../../../worker/entry/grading.ts';
import { InputError } from '../../../worker/entry/messages.ts';
import { type Body, findScheme, type Scheme } from '../../../worker/entry/operations.ts';
import { type ChannelExport, exportedChannels } from '../error-rates/exported-channels.ts';
import { planChecks } from '../error-rates/plan-checks.ts';
import { outsideReason, readCapabilities } from '../runner/capabilities.ts';
import { casesFor, without } from '../runner/drawing.ts';
import { Exclusions } from '../runner/exclusions.ts';
import { DeclaredSpace } from '../runner/narrowing.ts';
import { type Choice, isInvalidCase, selectCases } from '../runner/select.ts';
import { completeRequest, expectedOf } from '../vectors/complete.ts';
import type { Case } from '../vectors/format.ts';
import { cHeader } from './c-header.ts';
import { type Field, type FlatCase, flatten, parametersOf } from './fields.ts';
import { fitsQ12, fixedPointObstacle, needsRounding } from './fixed-point.ts';
import { type Content, EXPORT_FORMAT_VERSION, type Format, type Vectors } from './format.ts';
import { hex } from './hex.ts';
import { mat } from './mat.ts';
import { npz } from './npz.ts';
import { stackCases } from './sets.ts';
import { csv, jsonl } from './text.ts';

export const FORMATS: Readonly<Record<string, Format>> = { mat, npz, csv, c: cHeader, hex, jsonl };

export interface VectorExport extends Vectors {
  /** The cases that the format cannot carry, as reply lines. */
  readonly leftOut: readonly { readonly id: string; readonly unsupported: string }[];
  readonly notes: readonly string[];
  readonly counts: {
    readonly rounded: number;
    readonly invalid: number;
    readonly undeclared: number;
    readonly otherPrecisions: number;
  };
}

/** The channels of the selected error-rate checks. */
export async function gatherChannels(choice: Choice, options: ChannelExport): Promise<Case[]> {
  const { capabilities } = readCapabilities(choice.capabilities ?? {});
  const isJudged = ({ scheme }: { scheme: string }): boolean =>
    !isJudgedFree(findScheme(scheme), capabilities.choice ?? 'reference');
  const checks = planChecks(selectCases(choice).targets, capabilities, choice).filter(isJudged);
  const cases: Case[][] = [];
  for (const check of new Exclusions(choice).filter(checks)) {
    if (new DeclaredSpace(findScheme(check.scheme), capabilities).serves('feedback'))
      cases.push(await exportedChannels(check, options));
  }
  return cases.flat();
}

export function gatherVectors(
  choice: Choice,
  format: Format,
  withAnswers: boolean,
  channels: readonly Case[] = [],
): VectorExport {
  const { precision, fresh } = choice;
  const selection = selectCases(choice);
  const { capabilities, notes } = readCapabilities(choice.capabilities ?? {});
  const chosen = without(new Exclusions(choice), casesFor(selection, capabilities, choice));
  const all = [...chosen.cases, ...chosen.draw(), ...channels];
  const declared = all.filter((testCase) => outsideReason(capabilities, testCase) === undefined);
  const valid = declared.filter((testCase) => !isInvalidCase(testCase));
  const cases: FlatCase[] = [];
  const leftOut: { id: string; unsupported: string }[] = [];
  for (const testCase of valid) {
    const flat = flatten(testCase, withAnswers ? precision : undefined);
    const obstacle =
      typeof flat !== 'string' && format.isFixedPoint && fixedPointObstacle(flat, precision === 'fixed16');
    const carried = obstacle || flat;
    if (typeof carried === 'string') leftOut.push({ id: testCase.id, unsupported: carried });
    else cases.push(carried);
  }
  if (cases.length === 0) {
    const isOnlyChecks = all.length === 0 && selection.targets.length > 0;
    const why = isOnlyChecks
      ? 'Only error-rate checks are chosen, and none is exported. Give --error-rates, or use beamcheck check-curve.'
      : (leftOut[0]?.unsupported ??
        `The cases chosen are invalid requests, lie outside the capabilities or the version, or do not apply to ${precision}. Those of a newer feature need --capabilities that list it.`);
    throw new InputError('filter', `There is nothing to export. ${why}`);
  }
  const { vectorVersion } = selection;
  return {
    stamp: { formatVersion: EXPORT_FORMAT_VERSION, vectorVersion, precision, ...(fresh && { seed: fresh.seed }) },
    cases,
    sets: stackCases(cases),
    leftOut,
    notes: [...notes, ...chosen.notCovered],
    counts: {
      rounded: format.isFixedPoint ? cases.filter(needsRounding).length : 0,
      invalid: declared.length - valid.length,
      undeclared: all.length - declared.length,
      otherPrecisions: selection.leftOut.byPrecision,
    },
  };
}

/** The files of a folder. `index.json` says what the sets are, whatever earlier exports left there. */
export function folderOf(vectors: Vectors, format: Format): Record<string, Content> {
  const sets = vectors.sets.map(({ name, scheme, operation, parameters, ids }) => ({
    name,
    scheme,
    operation,
    parameters,
    ids,
  }));
  const files = format.folder?.(vectors) ?? { [`vectors${format.extension}`]: format.file?.(vectors) ?? '' };
  return { ...files, 'index.json': `${JSON.stringify({ ...vectors.stamp, sets }, null, 2)}\n` };
}

export function exportCodebook(
  scheme: Scheme,
  request: Body,
  format: Format,
): { content: Content; shape: readonly number[] } {
  const { array } = readJsonArray(expectedOf(scheme, 'codebook', request).codewords, 'codewords');
  const codewords: Field = { path: ['codewords'], kind: 'complex', ...array };
  if (format.isFixedPoint && !fitsQ12(codewords)) {
    throw new InputError('codewords', 'A codeword has an entry of 8 or more, which Q3.12 cannot hold. Scale it down.');
  }
  const parameters = parametersOf(completeRequest(scheme, 'codebook', request) ?? request);
  const stamp = { formatVersion: EXPORT_FORMAT_VERSION };
  return { content: format.codebook({ stamp, scheme: scheme.id, parameters, codewords }), shape: array.shape };
}
