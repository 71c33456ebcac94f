import { expect, it } from 'vitest';
import { columns, page } from '../../worker/math/matrix.ts';
import { FEATURES } from '../../worker/scheme-kit/features.ts';
import { findScheme } from '../../worker/schemes/registry.ts';
import { channelSize } from './runner/capabilities.ts';
import { casesFor } from './runner/drawing.ts';
import { selectCases } from './runner/select.ts';
import { digestOf } from './testing/digest.ts';
import { hasSameColumns } from './vectors/aim.ts';

function draw(filters, capabilities = {}, fresh = undefined) {
  const choice = { filters, precision: 'double', fresh };
  return casesFor(selectCases(choice), capabilities, choice).draw();
}

// Stored answers name drawn cases by id alone. Update the file only for a version that has not been released.
it('draws what it drew when the version was released', async () => {
  const filters = ['*/{top-up,fresh}-*v2*/00?', '*/table-?-v2*/001'];
  const lines = [{}, { features: [...FEATURES], only: { '*': { nr: [2, 4] } } }].flatMap((capabilities) =>
    [...Map.groupBy(draw(filters, capabilities, { count: 2, seed: 1 }), ({ scheme }) => scheme)].map(
      ([scheme, cases]) => `${digestOf(cases)} ${cases.length} ${scheme}\n`,
    ),
  );
  await expect(lines.join('')).toMatchFileSnapshot('testing/drawn-digests.txt');
});

it.for(['qegt', 'grassmannian', 'ofdm-clustering', 'ofdm-interpolation', 'ofdm-differential'])(
  'lets each entry of each table of %s, or its twin, decide a report',
  (id) => {
    const scheme = findScheme(id);
    const tables = Map.groupBy(draw([`${id}/feedback/table-*-v2`]), (each) => each.id.split('/')[2]);
    expect(tables.size).toBe(scheme.tables().length);
    const idle = [...tables].flatMap(([name, cases]) => {
      const { request } = cases[0];
      const { codewords } = scheme.codebook(scheme.parameters.parse(request), channelSize(request));
      const sent = (entry) => columns(page(codewords, entry), 0, request.streams ?? 1);
      const reported = [...new Set(cases.flatMap(({ expected: { feedback } }) => feedback.indices ?? feedback.index))];
      return [...Array(codewords.pages).keys()]
        .filter(
          (entry) => !reported.includes(entry) && !reported.some((twin) => hasSameColumns(sent(twin), sent(entry))),
        )
        .map((entry) => `${name} ${entry}`);
    });
    expect(idle.slice(0, 20)).toEqual([]);
  },
);
