// The measures, numbered as in MEASURES of measure-entries.ts.
export const SINR = 0;
export const CAPACITY = 1;
export const MSE = 2;
export const RATE = 3;
