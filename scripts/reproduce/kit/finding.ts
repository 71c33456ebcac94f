import { type Estimate, margin } from './estimate.ts';

/** What is known of a figure from outside the code under test. */
export interface Check {
  readonly text: string;
  readonly low: number;
  readonly high: number;
}

/** One row of the table. */
export interface Finding {
  readonly what: string;
  readonly ours: Estimate;
  /** Decimals shown: 3 unless given. */
  readonly digits?: number;
  /** As printed. A plain number is compared with ours. */
  readonly paper?: string;
  readonly check?: Check;
  /** Required where the paper disagrees. */
  readonly remark?: string;
}

export function near(value: number, tolerance: number, digits = 3): Check {
  return { text: `${value.toFixed(digits)} ± ${tolerance}`, low: value - tolerance, high: value + tolerance };
}

/** A gap in dB from the NumPy computation. */
export function nearDb(value: number): Check {
  return near(value, 0.03);
}

/** A true value, met within twice the 95 % interval: a right estimate strays so far once in 2,000 times. */
export function covers(truth: number, ours: Estimate, digits = 3): Check {
  return { text: truth.toFixed(digits), low: truth - 2 * margin(ours), high: truth + 2 * margin(ours) };
}

export function between(low: number, high: number): Check {
  return { text: `${low.toFixed(1)} to ${high.toFixed(1)}`, low, high };
}

function isMet({ ours: { value }, check }: Finding): boolean {
  return Number.isFinite(value) && (!check || (value >= check.low && value <= check.high));
}

/** Whether no figure in our interval would round to the paper's, or a lead that it claims is not shown. */
function disagreesWithPaper({ paper = '', ours }: Finding): boolean {
  if (paper === 'above 0') return ours.value <= margin(ours);
  const printed = /^\d+(?:\.(\d+))?$/.exec(paper);
  if (!printed) return false;
  return Math.abs(Number(paper) - ours.value) > 0.5 * 10 ** -(printed[1]?.length ?? 0) + margin(ours);
}

function withMinusSigns(text: string): string {
  return text.replace(/^-(?=[0.]+(?: |$))/, '').replace(/^-/, '−');
}

function showEstimate({ ours, digits = 3 }: Finding): string {
  const step = 10 ** -digits;
  const interval = margin(ours) > 1e-9 ? ` ± ${(Math.ceil(margin(ours) / step) * step).toFixed(digits)}` : '';
  return withMinusSigns(ours.value.toFixed(digits)) + interval;
}

/** What is wrong with a finding, if anything. */
export function faultOf(finding: Finding): string | undefined {
  const { what, paper, check, remark } = finding;
  const ours = `${what}: ${showEstimate(finding)}`;
  if (!isMet(finding)) return `${ours} misses ${check?.text ?? 'a finite value'}.`;
  if (disagreesWithPaper(finding) && !remark) return `${ours} disagrees with the paper's ${paper}, and needs a remark.`;
  return undefined;
}

/** The cells after the experiment's name. */
export function cellsOf(finding: Finding): string[] {
  const { what, paper = '', check, remark = '' } = finding;
  const expected = withMinusSigns(check?.text ?? '') + (isMet(finding) ? '' : ' **missed**');
  const ours = showEstimate(finding).replaceAll(' ', '\u00a0');
  return [what, paper, ours, expected.replaceAll(' ', '\u00a0'), remark];
}
