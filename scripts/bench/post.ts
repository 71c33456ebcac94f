import { request } from 'node:http';

/** The answer as it arrived. `fetch` would add copies of its own to the server's time. */
export function post(url: URL, body: Uint8Array): Promise<Buffer[]> {
  return new Promise((resolve, reject) => {
    const call = request(url, { method: 'POST', agent: false }, (response) => {
      const chunks: Buffer[] = [];
      response.on('error', reject).on('data', (chunk: Buffer) => chunks.push(chunk));
      response.on('end', () => (response.statusCode === 200 ? resolve(chunks) : reject(new Error(chunks.join('')))));
    });
    call.on('error', reject).end(body);
  });
}
