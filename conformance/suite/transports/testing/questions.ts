import { execFileSync } from 'node:child_process';
import { askAll } from '../transport.ts';

/** Questions q0, q1, …, whose request is their number. */
export function questions(count, scheme = 'sdt') {
  return Array.from({ length: count }, (_, n) => ({ id: `q${n}`, scheme, operation: 'feedback', request: { n } }));
}

/** Opens the transport, asks, and closes it. The replies are in the order of the questions. */
export async function repliesOf(transport, asked) {
  const replies = new Map();
  try {
    await transport.open();
    await askAll(transport, asked, (question, reply) => replies.set(question, reply));
  } finally {
    await transport.close();
  }
  return asked.map((question) => replies.get(question));
}

/** A zombie has ended, and only waits for its parent to notice. */
export function isAlive(pid) {
  try {
    return !execFileSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).includes('Z');
  } catch (error) {
    if (error.status === 1) return false;
    throw error;
  }
}
