// The command lines that a report offers for running a case again.

import type { CheckSettings } from '../../suite/error-rates/precoder-check.ts';
import type { Repeat } from '../../suite/error-rates/run-checks.ts';
import { DEFAULT_SAMPLING } from '../../suite/error-rates/stages.ts';
import { describeTarget, type ExternalTarget } from '../../suite/runner/run-target.ts';
import type { Choice } from '../../suite/runner/select.ts';
import { parseHeaders } from '../../suite/transports/http.ts';
import { FRESH_MARK } from '../../suite/vectors/drawn-ids.ts';
import { shellQuote, variableFor } from '../../system/shell.ts';

/** The options that give the same check again. */
function checkArguments({ seed, maxLossDb, minChannels, maxChannels, isThorough = true }: CheckSettings): string[] {
  return [
    `--seed ${seed}`,
    ...(maxLossDb === DEFAULT_SAMPLING.maxLossDb ? [] : [`--max-loss-db ${maxLossDb}`]),
    ...(isThorough && minChannels === DEFAULT_SAMPLING.minChannels ? [] : [`--min-channels ${minChannels}`]),
    ...(maxChannels === DEFAULT_SAMPLING.maxChannels ? [] : [`--max-channels ${maxChannels}`]),
  ];
}

export function choiceArguments(choice: Choice): string[] {
  const { precision, fresh, filters, excludes = [], excludeFlags = [], vectorVersion, capabilities } = choice;
  return [
    ...(precision === 'double' ? [] : [`--precision ${precision}`]),
    ...(vectorVersion === undefined ? [] : [`--vector-version ${vectorVersion}`]),
    ...(capabilities === undefined ? [] : [`--capabilities ${shellQuote(JSON.stringify(capabilities))}`]),
    ...(fresh ? [`--fresh ${fresh.count} --seed ${fresh.seed}`] : []),
    ...filters.map((filter) => `--filter ${shellQuote(filter)}`),
    ...excludes.map((pattern) => `--exclude ${shellQuote(pattern)}`),
    ...excludeFlags.map((flag) => `--exclude-flag ${flag}`),
  ];
}

/** A header's value is left to the environment variable of its name. */
export function targetArguments(target: ExternalTarget): string[] {
  const headers = Object.keys(parseHeaders(target.headers ?? [])).map(
    (name) => `--header ${shellQuote(`${name}: `)}"${variableFor(name)}"`,
  );
  return [
    `--${target.kind} ${shellQuote(describeTarget(target))}`,
    ...headers,
    ...(target.timeoutSeconds === undefined ? [] : [`--timeout ${target.timeoutSeconds}`]),
  ];
}

/** The command that runs one case again. */
export function repeatCommand(target: ExternalTarget, choice: Choice, id: string): string {
  return [
    'beamcheck run',
    ...targetArguments(target),
    ...choiceArguments({ ...choice, filters: [id], fresh: id.includes(FRESH_MARK) ? choice.fresh : undefined }),
  ].join(' ');
}

export function repeatFor(target: ExternalTarget, choice: Choice): Repeat {
  return (id, check) => [repeatCommand(target, choice, id), ...(check ? checkArguments(check) : [])].join(' ');
}
