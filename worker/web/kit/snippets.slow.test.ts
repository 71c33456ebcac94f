import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { LANGUAGES, runSnippet } from '../testing/run-snippet.ts';
import { SNIPPETS } from './snippets.ts';

const AWKWARD = `-it's "a" $HOME \`id\` \\n %s 100% & true é\nJSON\n{1}[2]`;

const folder = mkdtempSync(join(tmpdir(), 'beamcheck-snippets-'));
const echo = createServer(async (request, response) => {
  const query = Object.fromEntries(new URL(request.url, 'http://localhost').searchParams);
  const body = (await buffer(request)).toString('hex');
  response.end(JSON.stringify({ query, body, authorization: request.headers.authorization }));
});
let url: string;

beforeAll(async () => {
  await once(echo.listen(0, '127.0.0.1'), 'listening');
  url = `http://127.0.0.1:${echo.address().port}/`;
});
afterAll(() => {
  echo.close();
  rmSync(folder, { recursive: true });
});

describe.each(LANGUAGES)('a %s snippet', (language) => {
  test('sends any JSON as it is', async () => {
    const fields = { text: AWKWARD, on: true, off: false, none: null, channel: { re: [[[1e-300]], [[-0.1]]] } };
    const sent = await runSnippet(language, SNIPPETS[language]({ url, fields, needsToken: false }), folder);
    expect(JSON.parse(Buffer.from(sent.body, 'hex').toString())).toEqual(fields);
    expect(sent.authorization).toBeUndefined();
  });

  test('sends every byte of a file of any name, with the query and the token', async () => {
    const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
    writeFileSync(join(folder, AWKWARD), bytes);
    const call = { url, fields: { variable: AWKWARD, phases: [1, -2] }, fileName: AWKWARD, needsToken: true };
    expect(await runSnippet(language, SNIPPETS[language](call), folder, { BEAMCHECK_TOKEN: 'a$b' })).toEqual({
      query: { variable: AWKWARD, phases: '[1,-2]' },
      body: bytes.toString('hex'),
      authorization: 'Bearer a$b',
    });
  });
});
