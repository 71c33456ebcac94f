import { expect, test } from 'vitest';
import { InputError } from '../../messages/input-error.ts';
import { complexArray, read } from '../testing/reading.ts';

// Each holds H = [[1, 2j, 3]].
const FILES = {
  'zip -fz':
    'UEsDBC0AAAAIABVWmF0BPxFH//////////8FABQASC5ucHkBABAAsAAAAAAAAABVAAAAAAAAAJvsF+obEMnIUMZQrZ6SWpxcpG6loG6TbGim' +
    'rqOgnpZfVFKUmBefX5SSCpJwS8wpTgWKF2ckFqQC+RqGOgrGmjoKtQrkAi4GMPhgz4AdOEAoDgeYAABQSwECHgMtAAAACAAVVphdAT8RR1UA' +
    'AAD/////BQAMAAAAAAAAAAAApIEAAAAASC5ucHkBAAgAsAAAAAAAAABQSwYGLAAAAAAAAAAeAy0AAAAAAAAAAAABAAAAAAAAAAEAAAAAAAAA' +
    'PwAAAAAAAACMAAAAAAAAAFBLBgcAAAAAywAAAAAAAAABAAAAUEsFBgAAAAABAAEAPwAAAP////8AAA==',
  'numpy.savez_compressed with zipfile.ZIP64_LIMIT = 0':
    'UEsDBC0AAAAIAAAAIQABPxFH//////////8FABQASC5ucHkBABAAsAAAAAAAAABVAAAAAAAAAJvsF+obEMnIUMZQrZ6SWpxcpG6loG6TbGim' +
    'rqOgnpZfVFKUmBefX5SSCpJwS8wpTgWKF2ckFqQC+RqGOgrGmjoKtQrkAi4GMPhgz4AdOEAoDgeYAABQSwECLQMtAAAACAAAACEAAT8RR///' +
    '////////BQAUAAAAAAAAAAAAgAEAAAAASC5ucHkBABAAsAAAAAAAAABVAAAAAAAAAFBLBgYsAAAAAAAAAC0ALQAAAAAAAAAAAAEAAAAAAAAA' +
    'AQAAAAAAAABHAAAAAAAAAIwAAAAAAAAAUEsGBwAAAADTAAAAAAAAAAEAAABQSwUGAAAAAAEAAQBHAAAAjAAAAAAA',
};

test.for(Object.entries(FILES))('a small zip64 archive from %s is read, or refused if damaged', ([, base64]) => {
  const bytes = Buffer.from(base64, 'base64');
  const H = complexArray([1, 3], [1, 0, 3], [0, 2, 0]);
  expect(read(bytes).array).toEqual(H);
  for (let at = 4; at < bytes.length; at++) {
    let outcome: unknown;
    try {
      outcome = read(bytes.with(at, 0xff)).array;
    } catch (error) {
      outcome = error;
    }
    expect(outcome).toEqual(outcome instanceof Error ? expect.any(InputError) : H);
  }
});
