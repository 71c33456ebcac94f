import { execSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { beamcheck } from '../../testing/command.ts';
import { scratchFolder } from '../runner/testing/scratch.ts';
import { loadCases } from '../vectors/load.ts';

const scratch = scratchFolder();
const cwd = scratch.path;
const sh = (command) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 26 }).trim();
const numbersIn = (text) => text.split(/\s+/).map(Number);
const cases = new Map(loadCases().map((testCase) => [testCase.id, testCase]));
const validCount = [...cases.values()].filter(
  ({ expected, precisions, features }) => !expected.error && !features && precisions.includes('double'),
).length;
const GCC = 'gcc -std=c99 -pedantic -Wall -Wextra -Werror';

async function exporting(words) {
  const { status, stderr } = await beamcheck(['export', ...words.split(' ')], { cwd });
  expect([status, stderr]).toEqual([0, '']);
}

/** Checks lines of an id, the expected index, and the channel's parts in row-major order, times 4096. */
function checkBenchOutput(text, leastCases) {
  const lines = text.split('\n');
  expect(lines.length).toBeGreaterThanOrEqual(leastCases);
  for (const [id, ...numbers] of lines.map((line) => line.trim().split(/\s+/))) {
    const { request, expected } = cases.get(id);
    const [re, im] = [request.channel.re.flat(), request.channel.im.flat()];
    const parts = re.flatMap((value, k) => [value, im[k]]).map((value) => Math.round(4096 * value) + 0);
    expect(
      numbers.map((word) => Number(word) + 0),
      id,
    ).toEqual([expected.feedback.index, ...parts]);
  }
}

describe('exported vectors', () => {
  beforeAll(async () => {
    for (const extension of ['jsonl', 'npz', 'mat', 'h'])
      await exporting(`--output vectors.${extension} --exclude */{top-up,table}-*v2`);
  });

  it.for(['npz', 'mat'])('load from .%s in NumPy and SciPy, with every number in its place', (format) => {
    expect(Number(sh(`/usr/bin/python3 ${join(import.meta.dirname, 'testing', 'compare.py')} ${format}`))).toBe(
      validCount,
    );
  });

  it('load in Octave', () => {
    const script = `load vectors.mat
      for s = sets(strcmp({sets.scheme}, 'qegt') & strcmp({sets.operation}, 'feedback'))'
        for k = 1:numel(s.ids)
          h = reshape(s.request.channel(:, :, k).', 1, []);
          if max(abs(h)) > 12, continue; end
          printf('%s %d%s\\n', s.ids{k}, s.expected.feedback.index(k), sprintf(' %d', floor(4096 * [real(h); imag(h)] + 0.5)));
        end
      end`;
    checkBenchOutput(sh(`octave --quiet --norc ${scratch.write(script, 'bench.m')}`), 200);
  });

  it('compile as C without a warning, and hold the right values', () => {
    const source = `#include <stdio.h>
      #include "vectors.h"
      int main(void) {
        for (int s = 0; s < BEAMCHECK_QEGT_FEEDBACK_SETS; s++) {
          const beamcheck_qegt_feedback_set *set = &beamcheck_qegt_feedback[s];
          for (int c = 0, n = set->nr * set->nt; c < set->count; c++) {
            printf("%s %d", set->ids[c], (int)set->expected_feedback_index.values[c]);
            for (int k = c * n; k < c * n + n; k++) printf(" %d %d", set->channel.re[k], set->channel.im[k]);
            puts("");
          }
        }
        return 0;
      }\n`;
    checkBenchOutput(sh(`${GCC} ${scratch.write(source, 'bench.c')} -o bench && ./bench`), 200);
    sh('g++ -fsyntax-only -x c++ bench.c');
  });

  it.skipIf(spawnSync('iverilog', ['-V']).error)('load in Icarus Verilog', async () => {
    await exporting('--format hex --output hex --filter qegt/feedback/2x4-mrc');
    const [{ name, ids }] = JSON.parse(readFileSync(join(cwd, 'hex', 'index.json'), 'utf8')).sets;
    const source = `module bench;
      \`include "vectors.vh"
      localparam N = ${name.toUpperCase()}_CASES, WORDS = ${name.toUpperCase()}_CHANNEL_WORDS;
      reg [31:0] channel [0:N*WORDS-1], index [0:N-1];
      integer c, k;
      initial begin
        $readmemh("hex/${name}.channel.hex", channel);
        $readmemh("hex/${name}.expected.feedback.index.hex", index);
        for (c = 0; c < N; c = c + 1) begin
          $write("%0d", index[c]);
          for (k = c * WORDS; k < (c + 1) * WORDS; k = k + 1) $write(" %0d %0d", $signed(channel[k][31:16]), $signed(channel[k][15:0]));
          $display;
        end
      end
      endmodule\n`;
    const lines = sh(`iverilog -Wall -I hex -o bench.vvp ${scratch.write(source, 'bench.v')} && vvp bench.vvp`).split(
      '\n',
    );
    checkBenchOutput(lines.map((line, k) => `${ids[k]} ${line}`).join('\n'), ids.length);
  });
});

it('exports a codebook that NumPy, Octave and C read alike', async () => {
  for (const extension of ['npz', 'mat', 'h'])
    await exporting(`codebook qegt --nt 2 --bits 2 --output words.${extension}`);
  const source = `#include <stdio.h>
    #include "words.h"
    int main(void) { for (int k = 0; k < 4; k++) printf("%d ", qegt_codewords_im[k][1][0]); return 0; }\n`;
  const printed = [
    sh(
      `/usr/bin/python3 -c "import numpy as n; print(*n.rint(4096 * n.load('words.npz')['codewords'][:, 1, 0].imag))"`,
    ),
    sh(`octave --quiet --norc --eval "load words.mat; printf('%d ', round(4096 * imag(codewords(2, 1, :))))"`),
    sh(`${GCC} ${scratch.write(source, 'words.c')} -o words && ./words`),
  ];
  // w₁ is (1, −1, j, −j)/√2.
  expect(printed.map(numbersIn)).toEqual(Array(3).fill([0, 0, 2896, -2896]));
});
