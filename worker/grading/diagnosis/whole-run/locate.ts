// True statements that set one operation's failures apart from its passes, where no known mistake explains them.

import { circumstanceFamilies, type IndexProperty, settingFamilies } from './case-properties.ts';
import type { Group, Sample } from './sample.ts';
import { conditionsText, count, meets, type Property, type Separation, separate, tally } from './separate.ts';
import { nearMisses, whatIsWrong } from './what-is-wrong.ts';

function separateCases({ failed, passed }: Group, families: Property<Sample>[][]): Separation<Sample> | undefined {
  // A case that a guess passes, such as a zero channel, says nothing in favour of the code that answered it.
  const isTelling = (sample: Sample): boolean =>
    sample.scheme.freeChoice?.isAlwaysFree || sample.guess()?.verdict !== 'pass';
  return separate({ marked: failed, others: passed, families, isTelling });
}

export function failsOnly({ failed }: Group, separation: Separation<Sample>): string {
  return `It fails only when ${conditionsText(separation, 'when')} ${tally(failed, separation)}.`;
}

/** The settings to which the failures are confined. */
export function confinement(group: Group): Separation<Sample> | undefined {
  return separateCases(group, settingFamilies([...group.failed, ...group.passed]));
}

function isIndexProperty(property: Property<Sample>): property is IndexProperty {
  return 'reportedBy' in property;
}

function whereItFails(group: Group): string | undefined {
  const { failed, passed } = group;
  const samples = [...failed, ...passed];
  const separation = separateCases(group, [...settingFamilies(samples), ...circumstanceFamilies(samples)]);
  if (!separation) return undefined;
  const [conditions, ...alternatives] = separation.terms;
  const index = conditions.find(({ property }) => isIndexProperty(property));
  const rest = conditions.filter((condition) => condition !== index);
  const property = index?.property;
  const isSearch = failed[0].operation === 'feedback' && alternatives.length === 0 && separation.inside.length === 0;
  if (!isSearch || !index || !property || !isIndexProperty(property)) return failsOnly(group, separation);
  const reported = samples.filter((sample) => meets(sample, rest)).map(property.reportedBy);
  if (reported.some(index.holdsFor) || reported.every((value) => value === undefined))
    return failsOnly(group, separation);
  const where = rest.length > 0 ? `When ${conditionsText({ terms: [rest] }, '')}, it` : 'It';
  const value = index.text.replace(/should be (?=\d)/, '= ').replace('should be ', '');
  return `${where} never reports ${value}, the best in ${count(failed.length)} cases. The other ${count(passed.length)} pass.`;
}

/** Sentences, each true of all the failures and beyond chance. There may be none. */
export function locate(group: Group): string[] {
  const { failed } = group;
  const where = whereItFails(group);
  if (failed.every(({ response }) => response === undefined))
    return where ? [where, 'Each of these is a refusal.'] : [];
  const what = whatIsWrong(failed) ?? (where ? undefined : nearMisses(failed));
  return [where, what].flatMap((sentence) => sentence ?? []);
}

/** For failures that are too few in each scheme to be located there. */
export function locateAcrossSchemes(group: Group): string[] {
  const samples = [...group.failed, ...group.passed];
  const separation = separateCases(group, [...settingFamilies(samples), ...circumstanceFamilies(samples).slice(1)]);
  return separation ? [failsOnly(group, separation)] : [];
}
