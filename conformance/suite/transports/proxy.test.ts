import { expect, it } from 'vitest';
import { proxyFor } from './proxy.ts';

const environment = {
  HTTP_PROXY: 'plain:3128',
  https_proxy: 'http://secure:3128',
  NO_PROXY: 'lab.example, .corp.example,10.0.0.0/8,fd00::/8,bench.example:81',
};

it.for([
  ['http://radio.example', 'http://plain:3128'],
  ['https://radio.example', 'http://secure:3128'],
  ['http://notlab.example', 'http://plain:3128'],
  ['http://bench.example', 'http://plain:3128'],
  ['http://192.0.2.1', 'http://plain:3128'],
  ...[
    'localhost:8787',
    '127.0.0.2',
    '[::1]',
    'lab.example',
    'a.lab.example',
    'a.corp.example',
    '10.1.2.3',
    '[fd00::1]',
    'bench.example:81',
  ].map((host) => [`http://${host}`, undefined]),
])('%s goes through %s', ([url, proxy]) => {
  expect(proxyFor(new URL(url), environment)?.origin).toBe(proxy);
});

it('refuses a proxy that it cannot speak to, without showing its password', () => {
  const socks = { HTTP_PROXY: 'socks5://me:sesame@proxy' };
  expect(() => proxyFor(new URL('http://radio.example'), socks)).toThrow(/^(?!.*sesame)HTTP_PROXY must be/);
  expect(proxyFor(new URL('http://radio.example'), { ...socks, no_proxy: '*' })).toBeUndefined();
});
