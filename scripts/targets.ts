// Writes the error-rate targets that vectors/targets lacks. One that is there is never rewritten.
// `npm run vectors` then enters them in the manifest.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { packagePath } from '../../conformance/package-root.ts';
import { buildTarget } from './build.ts';
import { DRAFTS } from './settings.ts';

mkdirSync(packagePath('vectors', 'targets'), { recursive: true });
for (const draft of DRAFTS) {
  const file = packagePath('vectors', 'targets', `${draft.id.replace('/ser/', '.')}.json`);
  if (existsSync(file)) continue;
  writeFileSync(file, `${JSON.stringify(buildTarget(draft), null, 2)}\n`);
  console.log(`Added ${draft.id}`);
}
