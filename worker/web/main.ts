import './no-eval.ts';
import { Bench } from './bench.ts';
import type { SchemeEntry } from './kit/answers.ts';
import { get } from './kit/api.ts';
import { fill, find } from './kit/dom.ts';

addEventListener('unhandledrejection', ({ reason }) => {
  fill(find('p', 'failure'), `${reason?.message ?? reason} Reload the page to try again.`);
});

void get<{ schemes: SchemeEntry[] }>('/v1/schemes').then(({ schemes }) => {
  find('main', 'bench').hidden = false;
  new Bench(schemes).start();
});
