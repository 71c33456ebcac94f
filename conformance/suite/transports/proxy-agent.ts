// Loaded only where there is a proxy. A bundle keeps a CommonJS package's names only through a static import.

import type { Agent } from 'node:http';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';

export function proxyAgent(proxy: URL, isSecure: boolean): Agent {
  return new (isSecure ? HttpsProxyAgent : HttpProxyAgent)(proxy, { keepAlive: true });
}
