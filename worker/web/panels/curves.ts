import type { SimulationResult } from '../../simulation/result.ts';
import { errorRateCurves } from '../charts/curves.ts';
import { ChartBox } from '../charts/frame.ts';
import { fill, find, html } from '../kit/dom.ts';
import { counted, describeSize, significant } from '../kit/format.ts';
import type { ShardedRun } from '../kit/sharded-run.ts';
import { seriesName } from './comparison.ts';

function runFacts(result: SimulationResult): string[] {
  const sent = result.errorUnit === 'codeword' ? 'codeword errors' : result.modulation?.toUpperCase();
  const model = result.model ?? 'Rayleigh fading';
  return [describeSize(result), model, `${sent}`, counted(result.count, 'channel')];
}

function legendEntry({ setting, result, problem }: ShardedRun, series: number, shared: readonly string[]): HTMLElement {
  const own = result ? runFacts(result).filter((fact) => !shared.includes(fact)) : [];
  return html(
    'li',
    {},
    seriesName(setting, series),
    own.length > 0 && html('small', { class: 'hint' }, ` ${own.join(', ')}`),
    problem && html('p', { class: 'problem' }, problem.message),
  );
}

function valueTable(runs: readonly ShardedRun[], snrsDb: readonly number[]): HTMLElement {
  const names = runs.map(({ setting }, series) => html('th', { class: 'number' }, seriesName(setting, series)));
  const rows = snrsDb.map((snrDb, k) =>
    html(
      'tr',
      {},
      html('th', { scope: 'row' }, significant(snrDb)),
      ...runs.map(({ result }) => html('td', { class: 'number' }, result?.points[k].ser.toExponential(2))),
    ),
  );
  return html(
    'table',
    {},
    html('thead', {}, html('tr', {}, html('th', {}, 'dB'), ...names)),
    html('tbody', {}, ...rows),
  );
}

/** The curves so far, their legend and their values. It says what was run, since the inputs may have moved on. */
export class CurvesFigure {
  private readonly root = find('figure', 'curves');
  private readonly chart = new ChartBox();
  private readonly legend = html('ul', { class: 'legend' });
  private readonly caption = html('p', { class: 'hint' });
  private readonly values = html('div', { class: 'scrolls' });
  private readonly details = html('details', {}, html('summary', {}, 'The values'), this.values);

  constructor() {
    fill(this.root, this.chart.element, this.legend, this.caption, this.details);
    this.root.hidden = true;
  }

  markStale(isStale: boolean): void {
    this.root.classList.toggle('stale', isStale);
  }

  show(runs: readonly ShardedRun[]): void {
    const first = runs.find(({ result }) => result)?.result;
    const shared = first ? runFacts(first) : [];
    this.root.hidden = runs.length === 0;
    this.chart.element.hidden = this.details.hidden = this.caption.hidden = !first;
    fill(this.legend, ...runs.map((run, series) => legendEntry(run, series, shared)));
    if (!first) return;
    fill(
      this.caption,
      `${shared.join(', ')}. Bands are 95 % intervals; a hollow point rests on too few channels to trust.`,
    );
    fill(
      this.values,
      valueTable(
        runs,
        first.points.map(({ snrDb }) => snrDb),
      ),
    );
    const curves = runs.map(({ result }) => result?.points ?? []);
    this.chart.show((width) => errorRateCurves(curves, width));
  }
}
