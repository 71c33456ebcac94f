// Leaves out the cases that an implementation is rightly not built for, and says which they were.

import { didYouMean, InputError, quoted, shortList } from '../../../worker/entry/messages.ts';
import { counted, schemeOf } from '../reports/wording.ts';
import { unscoped } from '../vectors/drawn-ids.ts';
import { loadManifest } from '../vectors/load.ts';
import { globMatcher, requireFiltersMatch } from './glob.ts';

export interface ExcludeOptions {
  /** Patterns of ids, as for a filter. */
  readonly excludes?: readonly string[];
  readonly excludeFlags?: readonly string[];
}

interface Flagged {
  readonly id: string;
  readonly flags?: readonly string[];
}

interface Rule {
  readonly option: string;
  matches(item: Flagged): boolean;
  readonly ids: Set<string>;
}

/** A pattern or a flag that no case has is a slip. */
export function requireExcludesMatch(
  { excludes = [], excludeFlags: flags = [] }: ExcludeOptions,
  allIds: readonly string[],
): void {
  requireFiltersMatch(excludes.map(unscoped), allIds, 'exclude');
  const known = ['fresh', ...Object.keys(loadManifest().flags)];
  const unknown = flags.find((flag) => !known.includes(flag));
  if (unknown === undefined) return;
  const message = `No case has the flag ${quoted(unknown)}.${didYouMean(unknown, known)} vectors/manifest.json explains each flag, such as zero-channel and scale.`;
  throw new InputError('exclude-flag', message);
}

export class Exclusions {
  private readonly rules: readonly Rule[];

  constructor({ excludes = [], excludeFlags = [] }: ExcludeOptions) {
    const byId = excludes.map((pattern): Omit<Rule, 'ids'> => {
      const matches = globMatcher(pattern);
      return { option: `--exclude ${pattern}`, matches: ({ id }) => matches(id) };
    });
    const byFlag = excludeFlags.map(
      (flag): Omit<Rule, 'ids'> => ({
        option: `--exclude-flag ${flag}`,
        matches: ({ flags = [] }) => flags.includes(flag),
      }),
    );
    this.rules = [...byId, ...byFlag].map((rule) => ({ ...rule, ids: new Set() }));
  }

  /** Whether the case is run. One that is not is noted under each rule that excludes it. */
  keeps(item: Flagged): boolean {
    const rules = this.rules.filter(({ matches }) => matches(item));
    for (const { ids } of rules) ids.add(item.id);
    return rules.length === 0;
  }

  filter<Item extends Flagged>(items: readonly Item[]): Item[] {
    return items.filter((item) => this.keeps(item));
  }

  get ids(): string[] {
    return [...new Set(this.rules.flatMap(({ ids }) => [...ids]))];
  }

  describe(): string[] {
    return this.rules.map(({ option, ids }) => {
      const schemes = shortList([...new Set([...ids].map((id) => schemeOf({ id })))]);
      return `${counted(ids.size, 'case')}${schemes && ` of ${schemes}`} left out by ${option}.`;
    });
  }
}
