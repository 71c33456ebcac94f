import { toComplexJson } from '../../worker/formats/json/json-array.ts';
import { writeNpy } from '../../worker/formats/numpy/write-numpy.ts';
import { Random } from '../../worker/link/random.ts';
import { type ComplexArray, elementCount } from '../../worker/math/complex-array.ts';
import { zeros } from '../../worker/math/matrix.ts';

export function gaussian(...shape: number[]): ComplexArray {
  const { re, im } = new Random(1).fillComplexNormal(zeros(elementCount(shape), 1));
  return { shape, re, im };
}

/** Identity matrices, whose singular values all tie, plus Gaussian noise of this size. */
export function nearIdentity(noise: number, ...shape: number[]): ComplexArray {
  const { re, im } = gaussian(...shape);
  const [nt, nr] = shape.toReversed();
  const isDiagonal = (k: number): boolean => k % nt === Math.floor(k / nt) % nr;
  return { shape, re: re.map((x, k) => noise * x + Number(isDiagonal(k))), im: im.map((y) => noise * y) };
}

export function npyBody(...shape: number[]): Uint8Array<ArrayBuffer> {
  return new Uint8Array(writeNpy(gaussian(...shape)));
}

export function jsonBody(...shape: number[]): string {
  return JSON.stringify({ channel: toComplexJson(gaussian(...shape)) });
}

/** The body as a stream, which is sent in chunks and without a Content-Length. */
export function chunked(body: string | Uint8Array<ArrayBuffer>): RequestInit {
  return { body: new Blob([body]).stream(), duplex: 'half' } as RequestInit;
}
