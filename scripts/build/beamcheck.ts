// `npm run beamcheck`: the command from its sources. npm has moved to the checkout's root, so move back.
import { enableCompileCache } from 'node:module';

// Types are then stripped once, not at every start.
enableCompileCache();
process.chdir(process.env.INIT_CWD ?? '.');
if (process.argv[2] === 'serve') await (await import('./site.ts')).buildSite();
await import('../../conformance/cli/main.ts');
