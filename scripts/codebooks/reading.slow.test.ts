import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { page } from '../../worker/math/matrix.ts';
import { storedCodebook } from '../../worker/scheme-kit/stored-codebooks.ts';

const INDEX = 5;
const manual = readFileSync(new URL('../../docs/reference/codebooks.md', import.meta.url), 'utf8');

/** The three pieces of code in the manual's row for a language. */
function recipe(language: string): string[] {
  const row = manual.split('\n').find((line) => line.startsWith(`| ${language}`)) ?? '';
  return Array.from(row.matchAll(/`([^`]+)`/g), (match) => match[1]);
}

/** Each prints the codeword's real parts row by row, and then its imaginary parts. */
const READERS: Record<string, (file: string) => string> = {
  NumPy(file) {
    const [read, build, pick] = recipe('Python');
    const setUp = `import json, os, numpy as np; file = os.environ["FILE"]; index = ${INDEX}`;
    const script = [setUp, read, build, `print(*${pick}.real.flat, *${pick}.imag.flat)`].join('\n');
    return execFileSync('/usr/bin/python3', ['-c', script], { encoding: 'utf8', env: { ...process.env, FILE: file } });
  },
  Octave(file) {
    const [read, build, pick] = recipe('MATLAB');
    const print = `F = ${pick}.'; fprintf('%.17g ', real(F), imag(F));`;
    const script = [`file = getenv('FILE'); index = ${INDEX};`, read, build, print].join('\n');
    return execFileSync('octave-cli', ['--eval', script], { encoding: 'utf8', env: { ...process.env, FILE: file } });
  },
};

describe.each(Object.keys(READERS))("the manual's way to read a codebook in %s", (language) => {
  it.each([1, 3])('gives the codeword that the service uses, with %d columns', (columns) => {
    const file = fileURLToPath(new URL(`../../vectors/codebooks/grassmannian-4x${columns}.json`, import.meta.url));
    const { re, im } = page(storedCodebook('grassmannian', 4, columns, 3), INDEX);
    const printed = READERS[language](file).trim().split(/\s+/).map(Number);
    expect(printed).toEqual([...re, ...im].map((value) => expect.closeTo(value, 14)));
  });
});
