import { find, onSubmit } from './dom.ts';

const form = find('form', 'token-form');
const input = find('input', 'token');
const waiting: (() => void)[] = [];
let headers: Readonly<Record<string, string>> = {};

onSubmit(form, () => {
  headers = { Authorization: `Bearer ${input.value.trim()}` };
  form.hidden = true;
  for (const resume of waiting.splice(0)) resume();
});

export function authorization(): Readonly<Record<string, string>> {
  return headers;
}

export function hasToken(): boolean {
  return 'Authorization' in headers;
}

/** Resolves once there is something other than the `refused` headers to try. */
export async function askForToken(refused: object): Promise<void> {
  if (refused !== headers) return;
  find('p', 'token-note').textContent = hasToken()
    ? 'The server refused that token.'
    : 'The page keeps it in memory only, until you leave.';
  form.hidden = false;
  input.focus();
  input.select();
  await new Promise<void>((resume) => waiting.push(resume));
}
