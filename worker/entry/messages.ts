// Refusals, and the words that they are made of.

export { InputError } from '../messages/input-error.ts';
export { didYouMean } from '../messages/nearest-name.ts';
export { VERSION } from '../messages/version.ts';
export { excerpt, quoted, shortList } from '../messages/wording.ts';
