// Which proxy, if any, the environment gives an address. Node 20 reads none of these variables itself.

import { BlockList, isIP } from 'node:net';
import { InputError } from '../../../worker/entry/messages.ts';

const LOOPBACK = ['localhost', '127.0.0.0/8', '::1', '0.0.0.0'];

function isInRange(host: string, range: string): boolean {
  const [network, bits] = range.split('/');
  const family = isIP(host) === 6 ? 'ipv6' : 'ipv4';
  if (!isIP(host) || isIP(host) !== isIP(network) || !/^\d+$/.test(bits)) return false;
  const list = new BlockList();
  list.addSubnet(network, Math.min(Number(bits), family === 'ipv6' ? 128 : 32), family);
  return list.check(host, family);
}

/** As curl reads NO_PROXY: `*`, a name with all names below it, an address, or a range. An entry may add a port. */
function isExempt({ hostname, port, protocol }: URL, entry: string): boolean {
  const host = hostname.replace(/^\[|\]$/g, '');
  const ownPort = `:${port || (protocol === 'https:' ? 443 : 80)}`;
  const bare = isIP(entry) || !entry.endsWith(ownPort) ? entry : entry.slice(0, -ownPort.length);
  const name = bare.toLowerCase().replace(/^\*?\.|[[\]]/g, '');
  return name === '*' || host === name || (name !== '' && host.endsWith(`.${name}`)) || isInRange(host, name);
}

/** This machine is always reached directly, since to a proxy `localhost` is the proxy's own. */
export function proxyFor(url: URL, environment: NodeJS.ProcessEnv = process.env): URL | undefined {
  const setting = (name: string): string => (environment[name.toLowerCase()] || environment[name] || '').trim();
  const variable = url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const text = setting(variable);
  if (!text || [...LOOPBACK, ...setting('NO_PROXY').split(/[\s,]+/)].some((entry) => isExempt(url, entry))) {
    return undefined;
  }
  const full = text.includes('://') ? text : `http://${text}`;
  if (/^https?:/i.test(full) && URL.canParse(full)) return new URL(full);
  const message = `${variable} must be an HTTP address, such as http://proxy:3128. Or add ${url.hostname} to NO_PROXY.`;
  throw new InputError('url', message);
}
