import { existsSync, readdirSync, readFileSync } from 'node:fs';

interface ProcessEntry {
  pid: number;
  parent: number;
  session: number;
}

function entryOf(pid: string): ProcessEntry[] {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    // The name comes first, in brackets, and may hold spaces and brackets itself.
    const [, parent, , session] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return [{ pid: Number(pid), parent: Number(parent), session: Number(session) }];
  } catch {
    return [];
  }
}

/** The processes in the leader's session, and their descendants. Empty where there is no Linux /proc. */
function familyOf(leader: number): Set<number> {
  const names = existsSync('/proc/self/stat') ? readdirSync('/proc') : [];
  const entries = names.filter((name) => /^\d+$/.test(name)).flatMap(entryOf);
  const family = new Set(entries.filter(({ session }) => session === leader).map(({ pid }) => pid));
  for (const member of family) for (const { pid, parent } of entries) if (parent === member) family.add(pid);
  return family;
}

/** Kills a detached child with what it started. Its group is not enough: wrappers such as `timeout` start their own. */
export function killFamily(leader: number): void {
  for (const target of [-leader, ...familyOf(leader)]) {
    try {
      process.kill(target, 'SIGKILL');
    } catch {
      // It has gone already.
    }
  }
}
