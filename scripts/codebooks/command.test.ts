import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { codebooksCommand } from './command.ts';

function run(...args: string[]): string {
  const lines: string[] = [];
  const program = codebooksCommand((line) => lines.push(line));
  for (const command of [program, ...program.commands]) command.exitOverride().configureOutput({ writeErr: () => {} });
  program.parse(args, { from: 'user' });
  return lines.join('\n');
}

describe('npm run codebooks', () => {
  let folder: string;
  const search = (args: string): string => run('search', '--folder', folder, ...args.split(' '));
  const written = (): string => readFileSync(join(folder, 'grassmannian-3x1.json'), 'utf8');

  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'codebooks-'));
  });
  afterEach(() => rmSync(folder, { recursive: true }));

  it('adds sizes to a file in order of bits', () => {
    search('grassmannian 3 1 2');
    search('grassmannian 3 1 1');
    expect(JSON.parse(written())).toMatchObject({
      formatVersion: 1,
      family: 'grassmannian',
      nt: 3,
      columns: 1,
      codebooks: [
        { bits: 1, minDistance: 1, coherence: 0 },
        { bits: 2, coherence: 0.333333333333 },
      ],
    });
    expect(run('quality', '--folder', folder)).toContain('| grassmannian-3x1 | **1.0000** | **0.9428** |');
  });

  it('never replaces a codebook', () => {
    search('grassmannian 3 1 3');
    const before = written();
    expect(() => search('grassmannian 3 1 3 --seed other')).toThrow(/already holds a codebook of 3 bits/);
    expect(written()).toBe(before);
  });

  it.each([
    ['grassmannian 3 3 2', /1 to 2 columns/],
    ['stiefel 3 4 2', /1 to 3 columns/],
    ['lines 3 1 2', /grassmannian, stiefel/],
    ['stiefel 3 1 2.5', /from 1 to 10/],
    ['stiefel 3 1 2 --effort 0', /above 0/],
  ])('refuses %s', (args, message) => {
    expect(() => search(args)).toThrow(message);
    expect(readdirSync(folder)).toEqual([]);
  });

  it('refuses to rate a folder without codebooks', () => {
    expect(() => run('quality', '--folder', folder)).toThrow(/holds no file/);
  });

  it('finds nothing missing from the repository', () => {
    expect(run()).toMatch(/^Added 0 codebooks/);
  });

  it('prints the table that the manual shows', () => {
    expect(readFileSync(new URL('../../docs/reference/codebooks.md', import.meta.url), 'utf8')).toContain(
      run('quality'),
    );
  });
});
