import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { simulate } from '../../../../worker/simulation/testing/simulate.ts';

/** A loopback server that simulates `sdt`, unless `misbehave(body, response, number, request)` returns true. */
export async function startServer(misbehave = () => false) {
  const served = [];
  let number = 0;
  const server = createServer(async (request, response) => {
    const body = await json(request);
    if (misbehave(body, response, number++, request)) return;
    served.push(body.count);
    response.end(JSON.stringify(simulate('sdt', body)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { url: new URL(`http://127.0.0.1:${server.address().port}`), served };
}
