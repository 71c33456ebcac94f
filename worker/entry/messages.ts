// Refusals, and the words that they are made of.

export { InputError } from '../input-error.ts';
export { didYouMean } from '../nearest-name.ts';
export { VERSION } from '../version.ts';
export { excerpt, quoted, shortList } from '../wording.ts';
