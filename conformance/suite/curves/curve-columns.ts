import { quoted, shortList } from '../../../worker/entry/messages.ts';
import { type Columns, type Role, refuse } from './curve-source.ts';

const SYMBOL = '(?:symbol|sym|codeword|cw)';
const ERRORS = '(?:errors?|errs?)';
const PERCENT = '(?:in)?(?:%|percent|pct)?';
const MEASURED = '(?:sim|simulated|measured)?';
const count = (noun: string): RegExp =>
  new RegExp(`^(?:n|num|number|no|nb|total)?(?:of)?(?:${noun})(?:count|cnt|total|sent|tested)?$`);

/** Names in lower case, without spaces and punctuation. Where a column has two patterns, the first wins. */
const PATTERNS: Record<Role, readonly RegExp[]> = {
  snrDb: [/^esno?0?(?:in)?(?:db)?$/, /^(?:avg|average|mean)?snrs?(?:in)?(?:db)?$/],
  errors: [count(`${SYMBOL}s?${ERRORS}`), count(ERRORS)],
  trials: [count(`${SYMBOL}s?`), count('trials?|samples?|n|total')],
  rate: [
    new RegExp(`^${MEASURED}(?:ser|sep|cer|${SYMBOL}${ERRORS}(?:rate|ratio|probability))${MEASURED}${PERCENT}$`),
    new RegExp(`^err(?:or)?(?:rate|ratio)${PERCENT}$`),
  ],
  channels: [count('channels|fades|reali[sz]ations')],
  symbolsPerChannel: [/^(?:symbols|syms|codewords)per(?:channel|fade)$/],
};

const PER_BIT_SNR = /ebn[0o]/;
const ABOUT_BITS = /^ber|(?<!num)ber$|bits?(?:err|count|sent|$)/;
const ABOUT_FRAMES = /^(?:fer|bler)|(?:frame|block|packet)s?err/;
const EXAMPLE =
  'A header such as snrDb,errors,trials works, and so does snrDb,ser,trials. --columns renames those of a table.';

function plain(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^a-z0-9%]/g, '');
}

export function namesSnr(name: string): boolean {
  return [...PATTERNS.snrDb, PER_BIT_SNR].some((pattern) => pattern.test(plain(name)));
}

function findColumn(header: readonly string[], patterns: readonly RegExp[]): number | undefined {
  for (const pattern of patterns) {
    const [first, second] = [...header.keys()].filter((column) => pattern.test(plain(header[column])));
    if (second !== undefined) {
      refuse(`The columns ${quoted(header[first])} and ${quoted(header[second])} mean the same. Keep one.`);
    }
    if (first !== undefined) return first;
  }
  return undefined;
}

/** Finds the columns by name. What is about bits or frames is never taken for what is about symbols. */
export function findColumns(header: readonly string[]): Columns {
  const columns: Columns = Object.fromEntries(
    Object.entries(PATTERNS).map(([role, patterns]) => [role, findColumn(header, patterns)]),
  );
  const named = (pattern: RegExp): string | undefined => header.find((name) => pattern.test(plain(name)));
  const missing = (what: string): never =>
    refuse(`No column holds ${what}: there are ${shortList(header.map(quoted))}. ${EXAMPLE}`);
  if (columns.snrDb === undefined) {
    const perBit = named(PER_BIT_SNR) ?? missing('the SNR in dB');
    refuse(`${quoted(perBit)} is Eb/N0, but targets are in Es/N0. Add 10·log10(bits a symbol), and name that snrDb.`);
  }
  const foreign = named(ABOUT_BITS) ?? named(ABOUT_FRAMES);
  const isOfSymbols = (role: Role): boolean => PATTERNS[role][0].test(plain(header[columns[role] ?? -1] ?? ''));
  if (foreign !== undefined && !isOfSymbols('errors') && isOfSymbols('rate')) columns.errors = undefined;
  const errorRole = columns.errors === undefined ? 'rate' : 'errors';
  if (foreign !== undefined && !(isOfSymbols(errorRole) && isOfSymbols('trials'))) {
    const advice = 'Give symbol counts, in columns named symbolErrors (or ser) and symbols';
    const unit = named(ABOUT_BITS) === undefined ? 'frames' : 'bits';
    refuse(`${quoted(foreign)} is about ${unit}, but targets count symbols. ${advice}.`);
  }
  if (columns[errorRole] === undefined) missing('the errors or their rate');
  if (columns.trials === undefined) missing('the number of trials, without which a rate has no uncertainty');
  return columns;
}
