export const HTML_STYLE = `
:root { color-scheme: light dark; --ink: #1c2128; --faint: #59636e; --rule: #d9dee4; --paper: #fff; --panel: #f5f7f9;
  --passed: #1a7f37; --failed: #c62836; --errors: #8250df; --inconclusive: #9a6700; --unsupported: #c3cad2; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e6edf3; --faint: #9aa4af; --rule: #343b44; --paper: #11151a; --panel: #1a2027;
    --passed: #4ac26b; --failed: #ff7b72; --errors: #c297ff; --inconclusive: #d4a72c; --unsupported: #49525c; }
}
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 2rem 1rem 4rem; max-width: 58rem; background: var(--paper); color: var(--ink);
  font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.75rem; line-height: 1.25; }
h2 { margin: 2.25rem 0 .5rem; font-size: 1.125rem; }
p, ul { margin: .5rem 0; }
ul { padding-left: 1.25rem; }
code { font: .85rem/1.6 ui-monospace, monospace; }
.faint, dt, thead th { color: var(--faint); }
.verdict { margin: 1rem 0; padding: .75rem 1rem; border-left: 4px solid; background: var(--panel); font-weight: 600; }
.conforms { color: var(--passed); }
.does-not-conform { color: var(--failed); }
.inconclusive { color: var(--inconclusive); }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .125rem 1rem; margin: .5rem 0; font-size: .9rem; }
dd { margin: 0; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: .375rem 0 .375rem .75rem; border-bottom: 1px solid var(--rule); text-align: right; font-weight: 400; }
thead th { font-size: .8rem; }
tr > :first-child { padding-left: 0; text-align: left; }
.losses { font-size: .9rem; white-space: nowrap; }
.scroll + .plots { margin-top: 1rem; }
.share { width: 30%; }
.bar { display: flex; height: .5rem; border-radius: .25rem; overflow: hidden; }
.bar span { min-width: 2px; }
details { border-bottom: 1px solid var(--rule); padding: .5rem 0; }
summary { cursor: pointer; }
summary .faint { display: block; }
article { margin: .5rem 0; padding: .5rem .75rem; background: var(--panel); border-radius: .25rem; }
article h3 { margin: 0; font-size: 1rem; }
.plots, figure:has(svg + svg) { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 24rem), 1fr)); gap: 1.5rem; }
figure:has(svg + svg) { row-gap: 0; }
figure:has(svg + svg), figcaption { grid-column: 1 / -1; }
figure { margin: 0; }
figure svg { display: block; width: 100%; height: auto; }
figcaption { font-size: .875rem; }
@media (max-width: 36rem) {
  .share { display: none; }
  table { font-size: .875rem; }
  th, td { padding-left: .5rem; }
  article dl { grid-template-columns: minmax(0, 1fr); }
}
`;
