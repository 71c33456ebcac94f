// Runs `beamcheck compare`.
import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { didYouMean, InputError, quoted } from '../../../worker/entry/messages.ts';
import {
  type Body,
  type ChannelSize,
  findScheme,
  needsSubcarriers,
  readFields,
  SCHEMES,
  type Scheme,
  snrDbField,
  startReading,
} from '../../../worker/entry/operations.ts';
import { compareOn } from '../../suite/compare/comparison.ts';
import { type LineUp, lineUpOf, runnerOf } from '../../suite/compare/line-up.ts';
import { flagOf } from '../files/channel-file.ts';
import { readParameterFiles } from '../files/parameter-files.ts';
import { Progress, progressBar } from '../shared/progress.ts';
import { type FormatOptions, isPrinting, planFormats } from '../shared/result-formats.ts';
import { readSchemeArguments } from '../shared/scheme-arguments.ts';
import { fileSource, isModelField, modelSource } from './channel-source.ts';
import { comparisonCsv, comparisonPlot, comparisonTable, type Measure } from './present.ts';

/** The flags for reading channels come with these. */
export interface CompareOptions extends FormatOptions {
  readonly scheme?: string[];
  readonly only?: string;
  readonly model?: string;
  readonly measure?: Measure;
}

/** One --scheme. `parameters` are as they were typed, and `fields` hold the arrays of the files that they name. */
interface Named {
  readonly text: string;
  readonly scheme: Scheme;
  readonly parameters: Body;
  readonly fields: Body;
}

const REDRAW_MS = 100;
const snrField = z.object({ snrDb: snrDbField.optional() });

async function readNamed(text: string, inputs: string[]): Promise<Named> {
  const words = (text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/(["'])(.*?)\1/g, '$2'));
  const { operands, fields: parameters } = readSchemeArguments(words);
  if (operands.length !== 1) {
    throw new InputError(
      'scheme',
      `--scheme ${quoted(text)} must be one scheme and its flags: --scheme 'qegt --bits 4'`,
    );
  }
  const scheme = findScheme(operands[0]);
  const { fields, warnings } = await readParameterFiles(scheme, parameters, inputs);
  for (const warning of warnings) console.error(`Warning: ${warning}`);
  return { text, scheme, parameters, fields };
}

/** The flags that are parameters of a scheme. Any that nothing would use is refused. */
function sharedAmong(schemes: readonly Scheme[], flags: Body, hasModel: boolean): Body {
  const parameters = ['snrDb', ...schemes.flatMap((scheme) => Object.keys(scheme.parameters.shape))];
  for (const name of Object.keys(flags)) {
    if (parameters.includes(name) || name === 'count' || (hasModel && isModelField(name))) continue;
    const hint = isModelField(name) ? ' It goes with --model.' : didYouMean(flagOf(name), parameters.map(flagOf));
    throw new InputError(name, `None of the schemes that are compared takes ${quoted(flagOf(name))}.${hint}`);
  }
  readFields(snrField, flags, startReading(flags));
  return Object.fromEntries(Object.entries(flags).filter(([name]) => parameters.includes(name)));
}

function lineUpFor(named: readonly Named[], swept: readonly Scheme[], shared: Body, size: ChannelSize): LineUp {
  const chosen = named.map(({ text, scheme, parameters, fields }) => {
    try {
      return { ...runnerOf(scheme, fields, shared, size), parameters };
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(error.field, `In --scheme ${quoted(text)}: ${error.message}`)
        : error;
    }
  });
  const { runners, leftOut } = lineUpOf(swept, shared, size);
  if (chosen.length + runners.length > 0) return { runners: [...chosen, ...runners], leftOut };
  const reasons = leftOut.map(({ scheme, reason }) => `\n  ${scheme}: ${reason}`);
  throw new InputError('scheme', `No scheme fits these channels and flags.${reasons.join('')}`);
}

/** Draws the bar now and then, and lets the process hear Ctrl-C. */
function showing(progress: Progress, count: number): (index: number) => Promise<void> {
  let drawnAt = performance.now();
  return async (index) => {
    if (performance.now() - drawnAt < REDRAW_MS) return;
    drawnAt = performance.now();
    progress.show(`${progressBar(index / count)} ${index}/${count} channels`);
    await setImmediate();
  };
}

export async function compare(words: readonly string[], options: CompareOptions): Promise<void> {
  const { scheme: settings = [], only, model, measure, csv: _csv, json: _json, svg: _svg, ...reading } = options;
  const { operands, fields: flags } = readSchemeArguments(words);
  if (operands.length !== (model === undefined ? 1 : 0)) {
    const given = operands.length > 0 ? `, not ${operands.map(quoted).join(' ')}${model ? ' and a model' : ''}` : '';
    throw new InputError('file', `Give one file of channels or --model${given}: beamcheck compare channels.npy`);
  }
  const inputs = [...operands];
  const named: Named[] = [];
  for (const text of settings) named.push(await readNamed(text, inputs));
  const swept = only?.split(',').map((id) => findScheme(id.trim())) ?? (named.length > 0 ? [] : SCHEMES);
  const schemes = [...named.map(({ scheme }) => scheme), ...swept];
  const shared = sharedAmong(schemes, flags, model !== undefined);
  if (measure === 'rate' && shared.snrDb === undefined) throw new InputError('measure', 'A rate needs --snr-db.');
  const deliver = planFormats(options, inputs);

  const isWide = named.some(({ scheme, fields }) => needsSubcarriers({ scheme, given: fields }));
  const forModel = Object.entries(flags).filter(([name]) => isModelField(name));
  const source =
    model === undefined
      ? await fileSource(
          operands[0],
          { ...flags, ...reading },
          isWide || 'subbandSize' in shared,
          isPrinting(options) ? console.error : console.log,
        )
      : modelSource(model, { ...Object.fromEntries(forModel), ...reading });
  const lineUp = lineUpFor(named, swept, shared, source.size);
  const progress = new Progress(process.stderr);
  const comparison = await compareOn(source, lineUp, shared, showing(progress, source.count)).finally(() =>
    progress.show(''),
  );
  await deliver(comparisonTable(comparison), {
    csv: () => comparisonCsv(comparison),
    json: () => `${JSON.stringify(comparison)}\n`,
    svg: () => comparisonPlot(comparison, measure ?? (shared.snrDb === undefined ? 'loss' : 'rate'), source.name),
  });
}
