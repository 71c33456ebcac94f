// Compiled and run beside the types that openapi-typescript generates.
import { openAsBlob } from 'node:fs';
import createClient from 'openapi-fetch';
import type { paths } from './api.mjs';

const client = createClient<paths>({ baseUrl: process.argv[2] });
const file = {
  body: await openAsBlob('H.npy'),
  bodySerializer: (body: unknown) => body,
  headers: { 'Content-Type': 'application/octet-stream' },
};

const feedback = await client.POST('/v1/qegt/feedback', {
  ...file,
  params: { query: { bits: 5, axes: 'batch,tx,rx' } },
});
const comparison = await client.POST('/v1/compare', {
  ...file,
  params: { query: { schemes: '[{"scheme":"sdt"},{"scheme":"mrt"}]', axes: 'batch,tx,rx' } },
});
console.log(JSON.stringify([feedback.data ?? feedback.error, comparison.data ?? comparison.error]));

export function refusedByTheTypes(): void {
  // @ts-expect-error: bits is a number
  client.POST('/v1/qegt/feedback', { ...file, params: { query: { bits: 'five' } } });
  // @ts-expect-error: a body is a request or a file
  client.POST('/v1/qegt/feedback', { body: 5 });
}
