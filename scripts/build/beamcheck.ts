// `npm run beamcheck`: the command from its sources. npm has moved to the checkout's root, so move back.
process.chdir(process.env.INIT_CWD ?? '.');
if (process.argv[2] === 'serve') await (await import('./site.ts')).buildSite();
await import('../../conformance/cli/main.ts');

export {};
