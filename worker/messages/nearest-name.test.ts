import { expect, test } from 'vitest';
import { didYouMean } from './nearest-name.ts';

test.each([
  ['snr', ['nr', 'snrDb'], 'snrDb'],
  ['bit', ['bitsPerSymbol', 'bits'], 'bits'],
  ['16-QAM', ['16psk', '16qam', '64qam'], '16qam'],
  ['4qam', ['qpsk', '16qam', '64qam'], undefined],
  ['4psk', ['bpsk', 'qpsk', '8psk'], undefined],
])('%s among %j suggests %s', (name, names, nearest) => {
  expect(didYouMean(name, names)).toBe(nearest ? ` Did you mean "${nearest}"?` : '');
});
