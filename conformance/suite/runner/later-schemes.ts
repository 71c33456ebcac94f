// An implementation that lists no schemes may be older than some, and cannot be blamed for how it turns those down.

import type { Transport } from '../transports/transport.ts';
import type { Capabilities } from './capabilities.ts';
import { schemesOf } from './select.ts';

/** Reads such an implementation's `error` for a later scheme as `unsupported`. */
export function excusingLaterSchemes(transport: Transport, { schemes }: Capabilities): Transport {
  if (schemes) return transport;
  const first = new Set(schemesOf(1).map(({ id }) => id));
  return {
    window: transport.window,
    open: () => transport.open(),
    notes: () => transport.notes(),
    close: () => transport.close(),
    async ask(question) {
      const reply = await transport.ask(question);
      return reply.kind === 'error' && !first.has(question.scheme) ? { ...reply, kind: 'unsupported' } : reply;
    },
  };
}
