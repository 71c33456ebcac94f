import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { type ComplexArray, elementCount } from '../math/complex-array.ts';
import { writeMat } from './mat/write-mat.ts';
import { writeNpz } from './numpy/write-numpy.ts';
import { complexArray, read, refusalOf } from './testing/reading.ts';

const folder = mkdtempSync(join(tmpdir(), 'beamcheck-formats-'));
afterAll(() => rmSync(folder, { recursive: true }));

const run = (command: string, args: string[]): string =>
  execFileSync(command, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' }).trim();
const python = (code: string): string =>
  run('/usr/bin/python3', ['-c', `import json, numpy as np, scipy.io as sio\n${code}`]);
const octave = (code: string): string => run('octave', ['--no-gui', '--norc', '--quiet', '--eval', code]);
const load = (name: string): Buffer => readFileSync(join(folder, name));

/** Entry k in row-major order, from 1, is k, or k − (k/4)i if complex. */
function counting(shape: number[], complex: boolean): ComplexArray {
  const re = Array.from({ length: elementCount(shape) }, (_, index) => index + 1);
  return complexArray(
    shape,
    re,
    re.map((value) => (complex ? -value / 4 : 0)),
  );
}

/** Each file is named TOOL-(real|complex)-SHAPE-HOW. */
function expectCounting(tool: string, count: number): void {
  const names = readdirSync(folder).filter((name) => name.startsWith(`${tool}-`));
  expect(names).toHaveLength(count);
  for (const name of names) {
    const [, kind, shape] = name.split('-');
    const readBack = (): unknown => {
      try {
        return read(load(name)).array;
      } catch (error) {
        return error;
      }
    };
    expect.soft(readBack(), name).toEqual(counting(shape.split('x').map(Number), kind === 'complex'));
  }
}

test('reads what NumPy and SciPy write', () => {
  python(`
def count(*shape): return np.arange(1, np.prod(shape) + 1).reshape(shape)
R, H, M, V = count(2, 3, 4), count(2, 3, 4) * (1 - .25j), count(3, 12) * (1 - .25j), count(24) * (1 - .25j)
for kind, x, types in ('real', R, 'i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8'), ('complex', H, 'c8 c16'):
    for t in types.split():
        for end, name in ('<', 'little'), ('>', 'big'):
            for order in 'CF':
                np.save(f'py-{kind}-2x3x4-{t}{name}{order}', x.astype(end + t, order=order))
        if t != 'f2':
            sio.savemat(f'py-{kind}-2x3x4-{t}.mat', {'H': x.astype(t), 'note': 'x'}, do_compression=len(t) % 2)
with open('py-complex-2x3x4-version3', 'wb') as f: np.lib.format.write_array(f, H, version=(3, 0))
np.savez('py-complex-2x3x4-plain', H=H, snr=3)
np.savez_compressed('py-complex-2x3x4-packed', H)
np.savez_compressed('py-real-300x1000-large', count(300, 1000))
sio.savemat('py-complex-300x1000-large.mat', {'H': count(300, 1000) * (1 - .25j)}, do_compression=True)
sio.savemat('py-complex-3x12-v4.mat', {'H': M, 'note': 'x'}, format='4')
cells = np.empty(4, object); cells[:] = [{'H': H[..., k]} for k in range(4)]
sio.savemat('py-complex-2x3x4-cells.mat', {'c': cells})
np.savetxt('py-complex-3x12-savetxt', M)
np.savetxt('py-complex-3x12-commas', M, delimiter=',', header='a channel')
np.savetxt('py-complex-24-parts', np.c_[V.real, V.imag], header='re im')
np.savetxt('py-real-3x12-savetxt', M.real)
for kind, x in ('complex', H), ('complex', M), ('complex', V), ('real', count(40)), ('real', count(3, 40) * 1.):
    texts = dict(str=str(x), repr=repr(x), list=str(x.tolist()), json=json.dumps(x.tolist(), default=str))
    for how, text in texts.items():
        open(f'py-{kind}-{"x".join(map(str, x.shape))}-{how}', 'w').write(text)
np.save('pickled', np.array([R, M], object))`);
  expectCounting('py', 95);
  expect(refusalOf(() => read(load('pickled.npy'))).message).toMatch(/pickle/);
});

test('reads what Octave saves and displays', () => {
  octave(`
R = permute(reshape(1:24, 4, 3, 2), [3 2 1]); H = R * (1 - .25i); M = reshape(1:36, 12, 3).' * (1 - .25i);
Q = permute(reshape(1:24, 2, 2, 3, 2), [4 3 2 1]); I = int16(R); F = single(H); note = "two\\nlines";
c = squeeze(num2cell(H, [1 2])); s = struct('H', c, 'name', 'x'); t.inner.H = H; t.on = true;
g = squeeze(num2cell(Q, [1 2])); f = @(x) x;
for format = {'-text', '-v6', '-v7'}
  for name = {'H', 'F', 'c', 's', 't'}, save(format{1}, ['oct-complex-2x3x4-' name{1} format{1}], 'note', name{1}); end
  save(format{1}, ['oct-real-2x3x4-I' format{1}], 'I'); save(format{1}, ['oct-real-2x3x2x2-g' format{1}], 'g');
end
save oct-complex-3x12-handle f M
save -v4 oct-complex-3x12-v4 M
A = real(M); save -ascii oct-real-3x12-ascii A
csvwrite('oct-complex-3x12-csv', M); dlmwrite('oct-complex-3x12-tabs', M, "\\t");
function put(name, text), file = fopen(name, 'w'); fputs(file, text); fclose(file); end
put('oct-complex-3x12-shown', evalc('M')); put('oct-complex-3x12-disp', evalc('disp(M)'));
put('oct-complex-2x3x4-shown', evalc('H')); put('oct-real-2x3x2x2-shown', evalc('Q'));
put('oct-real-2x3x4-shown', evalc('I')); put('oct-complex-3x12-mat2str', mat2str(M));
put('oct-complex-3x12-num2str', strjoin(cellstr(num2str(M)), "\\n"));
put('oct-complex-2x3x4-json', jsonencode(struct('re', real(H), 'im', imag(H))));
fixed_point_format(true); put('scaled', evalc('S = [1500.5 2.5 -30]'));`);
  expectCounting('oct', 34);
  expect([...read(load('scaled')).array.re]).toEqual([1500.5, 2.5, -30].map((value) => expect.closeTo(value, 9)));
});

test('NumPy, SciPy and Octave load what we write', () => {
  const H = counting([2, 3, 4], true);
  const index = { shape: [3], re: Int32Array.of(1, -2, 3) };
  const ids = ['a/1', 'größe'];
  writeFileSync(join(folder, 'ours.npz'), writeNpz({ H, index, ids, version: 2, name: 'x' }));
  const cases = { struct: [{ id: 'a', bits: 2 }, { id: 'bcdef' }] };
  writeFileSync(join(folder, 'ours.mat'), writeMat({ H, index, ids, cases, empty: '', none: [] }));
  const loaded = python(`
z, m = np.load('ours.npz'), sio.loadmat('ours.mat', simplify_cells=True)
for f in z, m: print(f['H'].shape, f['H'][1, 0, 2], f['index'].dtype, f['index'].tolist(), ascii(f['ids'].tolist()))
print(z['version'], z['name'], m['cases'][0]['bits'], m['cases'][1]['id'])`);
  const line = "(2, 3, 4) (15-3.75j) int32 [1, -2, 3] ['a/1', 'gr\\xf6\\xdfe']";
  expect(loaded.split('\n')).toEqual([line, line, '2.0 x 2.0 bcdef']);
  expect(
    octave(`load ours.mat; printf('%s ', mat2str(size(H)), num2str(H(2,1,3)), class(index), mat2str(index), ids{:}, ...
      cases(2).id, mat2str(isempty(cases(2).bits) && isempty(empty) && iscell(none)))`),
  ).toBe('[2 3 4] 15-3.75i int32 [1;-2;3] a/1 größe bcdef true');
});
