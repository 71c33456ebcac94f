// The simplest statement that holds for all of some items and for few of the others.
//
// A statement has a length in bits, in a code whose lengths obey Kraft's inequality. If the marked items were a random
// subset, all would fall among the n of N that a statement covers with chance C(n, F)/C(N, F). So the chance that any
// statement at all makes −log₂ of that exceed its own length by b is at most 2^−b.

export type Value = number | string | boolean | undefined;

export interface Property<Item> {
  /** A noun, or for a property that is true or false, what is said if it is true. */
  readonly name: string;
  /** What is said if it is false; without this, nothing is. */
  readonly opposite?: string;
  /** Bits by which another statement must be longer before one about this is told. It plays no part in the guard. */
  readonly reluctance?: number;
  /** Whether it follows from an item being marked, so that two alternatives about it may only restate the marks. */
  readonly isOutcome?: boolean;
  /** Whether it means something that the value is missing. */
  readonly isOptional?: boolean;
  /** Stands for "name = value" and the like. */
  say?(relation: string, value: string): string;
  read(item: Item): Value;
}

export interface Condition<Item> {
  readonly property: Property<Item>;
  readonly text: string;
  readonly bits: number;
  readonly reluctance: number;
  holdsFor(value: Value): boolean;
}

/** Every marked item meets all the conditions of at least one term. */
export interface Separation<Item> {
  readonly terms: readonly (readonly Condition<Item>[])[];
  /** The items that are not marked, by whether they meet it too. */
  readonly inside: readonly Item[];
  readonly outside: readonly Item[];
}

export interface Contrast<Item> {
  readonly marked: readonly Item[];
  readonly others: readonly Item[];
  /** The families share the code equally, so that many flags do not make a size dearer to name. */
  readonly families: readonly (readonly Property<Item>[])[];
  /** Whether an item that is not marked could have been. The others are no evidence. */
  isTelling(item: Item): boolean;
}

/** As for the 40 or so mistakes that are tried at 14 bits each. */
const LEAST_GAIN_BITS = 9;

const MOST_CONDITIONS = 3;
const MOST_LISTED_VALUES = 3;
const SPLITS_TRIED = 8;
const FEW = 20;

/** For the form of a condition, and for whether another follows. */
const FORM_BITS = 2;

/** A property's values, the marked items' first. */
interface Column<Item> {
  readonly property: Property<Item>;
  readonly values: readonly Value[];
  readonly distinct: readonly Value[];
  readonly bits: number;
  readonly reluctance: number;
}

interface Term<Item> {
  readonly conditions: readonly Condition<Item>[];
  /** Positions of the items that are not marked and meet it. */
  readonly inside: readonly number[];
}

/** log₂ C(marked + others, marked). */
function choiceBits(marked: number, others: number): number {
  let bits = 0;
  for (let k = Math.min(marked, others); k > 0; k--) bits += Math.log2(1 + Math.max(marked, others) / k);
  return bits;
}

/** The tightest condition of each form that holds for all of the values. */
function conditionsFor<Item>(
  { property, distinct, bits, reluctance }: Column<Item>,
  own: ReadonlySet<Value>,
): Condition<Item>[] {
  const { name, opposite, isOptional, say = (relation, value) => `${name} ${relation} ${value}` } = property;
  const valueBits = Math.log2(distinct.length);
  const values = [...own];
  const missing = distinct.filter((value) => !own.has(value));
  const found: Condition<Item>[] = [];
  const add = (text: string | undefined, cost: number, holdsFor: (value: Value) => boolean): void => {
    if (text && !distinct.every(holdsFor))
      found.push({ property, text, bits: bits + FORM_BITS + cost, reluctance, holdsFor });
  };
  const isOwn = (value: Value): boolean => own.has(value);
  if (values.some((value) => typeof value === 'boolean')) {
    if (own.size === 1) add(values[0] ? name : opposite, opposite ? 0 : -1, isOwn);
  } else if (own.has(undefined)) {
    if (own.size === 1 && isOptional) add(`${name} is not given`, 0, isOwn);
  } else {
    const sorted = values.toSorted((a, b) => (String(a) < String(b) ? -1 : 1)).sort((a, b) => Number(a) - Number(b));
    const listed = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(sorted.slice(0, 4).map(String));
    if (own.size <= MOST_LISTED_VALUES) add(say('=', listed), own.size * valueBits - 1, isOwn);
    if (isOptional) add(`${name} is given`, 0, (value) => value !== undefined);
    if (typeof sorted[0] === 'number') {
      const [least, most] = [Number(sorted[0]), Number(sorted.at(-1))];
      add(say('≥', String(least)), valueBits, (value) => Number(value) >= least);
      add(say('≤', String(most)), valueBits, (value) => Number(value) <= most);
    }
  }
  if (missing.length === 1 && !own.has(undefined) && missing[0] !== undefined && typeof missing[0] !== 'boolean') {
    add(say('≠', String(missing[0])), valueBits + 1, isOwn);
  }
  return found;
}

function lengthOf<Item>({ conditions }: Term<Item>): number {
  return conditions.reduce((sum, { bits }) => sum + bits, 0);
}

function reluctanceOf<Item>({ conditions }: Term<Item>): number {
  return conditions.reduce((sum, { reluctance }) => sum + reluctance, 0);
}

/** The term for these marked items that is shortest, counting the bits that then say which items are marked. */
function narrowest<Item>(columns: readonly Column<Item>[], marked: readonly number[], all: number[]): Term<Item> {
  const candidates = columns.flatMap((column) =>
    conditionsFor(column, new Set(marked.map((k) => column.values[k]))).map((condition) => ({ column, condition })),
  );
  const cost = (term: Term<Item>): number =>
    lengthOf(term) + reluctanceOf(term) + choiceBits(marked.length, term.inside.length);
  const extended = ({ conditions, inside }: Term<Item>): Term<Item>[] =>
    candidates.map(({ column, condition }) => ({
      conditions: [...conditions, condition],
      inside: inside.filter((k) => condition.holdsFor(column.values[k])),
    }));
  let beam: Term<Item>[] = [{ conditions: [], inside: all }];
  let best = beam[0];
  for (let depth = 0; depth < MOST_CONDITIONS && best.inside.length > 0; depth++) {
    const priced = beam.flatMap(extended).map((term) => ({ term, cost: cost(term) }));
    beam = priced
      .sort((a, b) => a.cost - b.cost)
      .map(({ term }) => term)
      .slice(0, 4);
    if (beam.length > 0 && cost(beam[0]) < cost(best)) best = beam[0];
  }
  return best;
}

/** Ways to cut the marked items in two, by the values in which they are most crowded. */
function splitsOf<Item>(columns: readonly Column<Item>[], marked: readonly number[]): number[][][] {
  const splits = columns.flatMap(({ values }) => {
    const counts = new Map<Value, [marked: number, others: number]>();
    for (const [k, value] of values.entries()) {
      const count = counts.get(value) ?? [0, 0];
      count[k < marked.length ? 0 : 1]++;
      counts.set(value, count);
    }
    const others = values.length - marked.length;
    return [...counts]
      .filter(([, [own]]) => own > 0 && own < marked.length && own / marked.length > 0.05)
      .filter(([, [own, rest]]) => own * others > rest * marked.length)
      .map(([value, [own, rest]]) => ({
        values,
        value,
        bits: choiceBits(own, rest) + choiceBits(marked.length - own, others - rest),
      }));
  });
  return splits
    .sort((a, b) => a.bits - b.bits)
    .slice(0, SPLITS_TRIED)
    .map(({ values, value }) => [true, false].map((side) => marked.filter((k) => (values[k] === value) === side)));
}

function columnsOf<Item>({ marked, others, families }: Contrast<Item>): Column<Item>[] {
  const items = [...marked, ...others];
  const varying = families
    .map((family) =>
      family
        .map((property) => ({ property, values: items.map((item) => property.read(item)) }))
        .map((column) => ({ ...column, distinct: [...new Set(column.values)] }))
        .filter(({ distinct }) => distinct.length > 1),
    )
    .filter((family) => family.length > 0);
  return varying.flatMap((family) =>
    family.map((column) => ({
      ...column,
      bits: Math.log2(varying.length * family.length),
      reluctance: column.property.reluctance ?? 0,
    })),
  );
}

/** Undefined if no statement is beyond chance. With `mayJoin`, it may be one of two alternatives. */
export function separate<Item>(contrast: Contrast<Item>, mayJoin = true): Separation<Item> | undefined {
  const columns = columnsOf(contrast);
  // Where the failures are few, only the very shortest statement may be beyond chance.
  const unbiased = columns.map((column) => ({ ...column, reluctance: 0 }));
  return (
    shortest(contrast, columns, mayJoin) ??
    (contrast.marked.length < FEW ? shortest(contrast, unbiased, false) : undefined)
  );
}

function shortest<Item>(
  contrast: Contrast<Item>,
  columns: readonly Column<Item>[],
  mayJoin: boolean,
): Separation<Item> | undefined {
  const { others, isTelling } = contrast;
  const marked = [...contrast.marked.keys()];
  const all = others.map((_, k) => marked.length + k);
  const ways = [[marked], ...(mayJoin ? splitsOf(columns, marked) : [])].map((parts) => {
    const terms = parts.map((part) => narrowest(columns, part, all));
    const inside = new Set(terms.flatMap((term) => term.inside));
    const length = terms.reduce((sum, term) => sum + lengthOf(term), terms.length - 1);
    const bits = length + choiceBits(marked.length, inside.size);
    return { terms, inside, bits, cost: terms.reduce((sum, term) => sum + reluctanceOf(term), bits) };
  });
  const restatesMarks = ({ conditions }: Term<Item>): boolean => conditions.some(({ property }) => property.isOutcome);
  // Alternatives whose items are mostly unmarked only trim the edges of a fault that is everywhere.
  const sharp = ways.filter(
    ({ terms, inside }) => terms.length === 1 || (inside.size <= 2 * marked.length && !terms.every(restatesMarks)),
  );
  const { terms, inside, bits } = sharp.reduce((best, way) => (way.cost < best.cost ? way : best));
  const [within, outside] = [true, false].map((side) => others.filter((_, k) => inside.has(all[k]) === side));
  const isEnough = (count: number): boolean => choiceBits(marked.length, inside.size + count) - bits >= LEAST_GAIN_BITS;
  let telling = 0;
  if (!isEnough(outside.length) || !outside.some((item) => isTelling(item) && isEnough(++telling))) return undefined;
  return { terms: terms.map(({ conditions }) => conditions), inside: within, outside };
}

export function meets<Item>(item: Item, conditions: readonly Condition<Item>[]): boolean {
  return conditions.every(({ property, holdsFor }) => holdsFor(property.read(item)));
}

export function conditionsText<Item>({ terms }: Pick<Separation<Item>, 'terms'>, joint: string): string {
  return terms.map((conditions) => conditions.map(({ text }) => text).join(' and ')).join(`, or ${joint} `);
}

export function count(number: number): string {
  return number.toLocaleString('en');
}

export function tally<Item>(marked: readonly Item[], { inside, outside }: Separation<Item>): string {
  return `(${count(marked.length)} of ${count(marked.length + inside.length)}, and 0 of ${count(outside.length)} others)`;
}
