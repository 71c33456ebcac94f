const MOST_LABELS = 12;
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** The whole decades that hold every positive value. */
export function decadeRange(values: readonly number[]): [low: number, high: number] {
  const exponents = values.filter((value) => value > 0).map(Math.log10);
  const high = exponents.length > 0 ? Math.ceil(Math.max(...exponents)) : 0;
  return [10 ** Math.max(-300, Math.floor(Math.min(high - 1, ...exponents))), 10 ** high];
}

/** Powers of ten, thinned to fit, and the multiples between them where there is room. */
export function logTicks([low, high]: readonly number[]): { major: number[]; minor: number[] } {
  const top = Math.ceil(Math.log10(high));
  const decades = top - Math.floor(Math.log10(low));
  const stride = Math.ceil(decades / MOST_LABELS);
  const powers = Array.from({ length: Math.floor(decades / stride) + 1 }, (_, k) => Number(`1e${top - k * stride}`));
  const between = stride > 1 ? [] : powers.flatMap((power) => [2, 3, 4, 5, 6, 7, 8, 9].map((k) => k * power));
  const isInside = (tick: number): boolean => tick >= low * 0.999 && tick <= high * 1.001;
  return { major: powers.filter(isInside), minor: between.filter(isInside) };
}

/** 10⁻³. */
export function decadeLabel(power: number): string {
  const exponent = String(Math.round(Math.log10(power)));
  return `10${exponent.replace('-', '⁻').replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
}
