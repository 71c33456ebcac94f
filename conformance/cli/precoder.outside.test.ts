import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { outsidePath } from '../../scripts/testing/outside.ts';
import { readArrayFile } from '../../worker/formats/array-file.ts';
import { permuteAxes } from '../../worker/math/complex-array.ts';
import { ask } from '../../worker/testing/requests.ts';
import { beamcheck } from '../testing/command.ts';

const folder = mkdtempSync(join(tmpdir(), 'beamcheck-captures-'));
afterAll(() => rmSync(folder, { recursive: true }));

const array = (path, variable) => readArrayFile(readFileSync(path), { variable }).array;
const outside = (...parts) => array(outsidePath(...parts));

async function decode(path, ...flags) {
  const output = join(folder, 'V.npz');
  expect(await beamcheck(['precoder', 'wifi', path, ...flags, '--output', output])).toMatchObject({
    status: 0,
    stderr: '',
  });
  return (variable) => array(output, variable);
}

/** The truth may hold only the first reports. */
function expectStartsWith(found, { shape, re, im }) {
  expect(found.shape.slice(1)).toEqual(shape.slice(1));
  expect(re.reduce((most, x, k) => Math.max(most, Math.hypot(x - found.re[k], im[k] - found.im[k])), 0)).toBeLessThan(
    1e-9,
  );
}

it.each([
  ['he_4x4', 'he_4x4', []],
  ['vht_3x3_and_he_8x2', 'vht_3x3', ['--standard', 'vht']],
  ['vht_3x3_and_he_8x2', 'he_8x2', ['--nt', '8']],
])('decodes %s as %s', async (capture, truth, flags) => {
  const saved = await decode(outsidePath('bff-tool', `${capture}.pcap`), ...flags);
  const listed = JSON.parse(readFileSync(outsidePath('bff-tool', `${capture}.reports.json`), 'utf8')).filter(
    (each) => each.truth === truth,
  );
  expect([...saved('frame').re]).toEqual(listed.map(({ frame }) => frame));
  expect([...saved('snrDb').re]).toEqual(listed.flatMap(({ snrDb }) => snrDb));
  expect(saved('feedback_angles')).toEqual(outside('bff-tool', `${truth}_angles.npy`));
  expectStartsWith(saved('precoder'), outside('bff-tool', `${truth}_V.npy`));
});

it('decodes a multi-user report without radiotap', async () => {
  const saved = await decode(outsidePath('devourer', 'vht_mu_2x1.pcap'));
  expectStartsWith(saved('precoder'), outside('devourer', 'vht_mu_2x1_V.npy'));
  expect([...saved('snrDb').re]).toEqual([6.5]);
});

it("decodes all 631 reports of Wi-BFI's capture, and agrees with its 200", async () => {
  const { shape, re, im } = (await decode(outsidePath('wi-bfi', '11ac_SU_3x1_40.pcapng')))('precoder');
  expect(shape).toEqual([631, 108, 3, 1]);
  const frames = [...outside('wi-bfi', 'ac_su_3x1_40_frame_index.npy').re];
  const chosen = (part) => frames.flatMap((k) => [...part.subarray(324 * k, 324 * (k + 1))]);
  expectStartsWith({ shape, re: chosen(re), im: chosen(im) }, outside('wi-bfi', 'ac_su_3x1_40_V.npy'));
});

it.each(['wifi-vht.pcap', 'wifi-he.pcapng'])('decodes the lab file %s', async (name) => {
  const { shape, re, im } = permuteAxes(outside('..', 'lab-files', name.replace(/\..*/, '.truth.npy')), [0, 1, 3, 2]);
  expectStartsWith((await decode(outsidePath('..', 'lab-files', name)))('precoder'), {
    shape,
    re,
    im: im.map((x) => -x),
  });
});

it('warns of a report field that still has its SNR bytes', () => {
  const request = JSON.parse(readFileSync(outsidePath('..', 'lab-files', 'wifi-report-field.json'), 'utf8'));
  expect(ask('wifi', 'precoder', request).warnings).toEqual([expect.stringContaining('SNR')]);
});
