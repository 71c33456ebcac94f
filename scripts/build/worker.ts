// `npm run build:worker [-- FOLDER]`: `wrangler deploy --dry-run`, offline.
import { packagePath } from '../../conformance/system/package-root.ts';
import { bundleWorker } from './wrangler.ts';

console.log(bundleWorker(process.argv[2] ?? packagePath('dist', 'worker')));
