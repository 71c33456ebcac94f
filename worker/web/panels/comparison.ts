import type { Loss, SchemeEntry } from '../kit/answers.ts';
import { asProblem, explainOnChannel, Latest, Problem, post } from '../kit/api.ts';
import { fill, find, html, svg } from '../kit/dom.ts';
import { fixed } from '../kit/format.ts';
import { describeParameters, type Selection, type Setting, sameSetting } from '../kit/setting.ts';

/** As many as there are series colours beside the current setting's. */
const MOST_KEPT = 6;

/** A setting's name after the colour and dash of its curve. */
export function seriesName(setting: Setting, series: number): HTMLElement {
  const swatch = svg(
    'svg',
    { class: `swatch series-${series}`, 'aria-hidden': 'true' },
    svg('path', { class: 'curve', d: 'M0 5H24' }),
  );
  return html(
    'span',
    { class: 'series-name' },
    swatch,
    html('code', {}, setting.scheme.id),
    html('small', {}, describeParameters(setting)),
  );
}

async function lossOf(
  { scheme, parameters }: Setting,
  { channelFields }: Selection,
  signal: AbortSignal,
): Promise<Loss> {
  const fields = { ...channelFields, schemes: [{ scheme: scheme.id, ...parameters }] };
  return (await post<{ results: Loss[] }>({ path: '/v1/compare', fields }, signal)).results[0];
}

function lossCells(loss: Loss | Problem, fullScaleDb: number, series: number): HTMLElement[] {
  if (loss instanceof Problem) {
    return [html('td', { colspan: 4, class: 'hint' }, explainOnChannel(loss, 'compare').replace(/^In \S+ /, ''))];
  }
  const share = (loss.lossDb ?? fullScaleDb) / fullScaleDb;
  const bar = svg('rect', { class: 'dot', width: `${100 * share}%`, height: '100%', rx: 2 });
  return [
    html('td', { class: 'number' }, `${loss.feedbackBits ?? '∞'}`),
    html('td', { class: 'number' }, loss.lossDb === null ? '∞' : fixed(loss.lossDb, 2)),
    html('td', { class: 'meter' }, svg('svg', { class: `series-${series}`, 'aria-hidden': 'true' }, bar)),
    html('td', { class: 'number' }, fixed(loss.sgcs, 3)),
  ];
}

/** The current setting beside those that were kept, each with its loss against mrt on the current channel. */
export class ComparisonPanel {
  private readonly keep = find('button', 'keep');
  private readonly latest = new Latest();
  private readonly onChange: () => void;
  private kept: Setting[];
  private selection?: Selection;

  constructor(schemes: readonly SchemeEntry[], onChange: () => void) {
    this.onChange = onChange;
    // The schemes that need no parameters are the natural baselines.
    const baselines = schemes.filter(({ parameters }) => !parameters.required).slice(0, 3);
    this.kept = baselines.map((scheme) => ({ scheme, parameters: {} }));
    this.keep.addEventListener('click', () => this.keep.ariaDisabled === 'false' && this.change(this.settings()));
  }

  /** The current one first. */
  settings(): Setting[] {
    const current = this.selection;
    return current ? [current, ...this.kept.filter((setting) => !sameSetting(setting, current))] : [];
  }

  show(selection: Selection): Promise<void> {
    this.selection = selection;
    this.onChange();
    const isKept = this.kept.some((setting) => sameSetting(setting, selection));
    this.keep.ariaDisabled = `${isKept || this.kept.length === MOST_KEPT}`;
    fill(
      this.keep,
      isKept ? 'Kept' : this.kept.length === MOST_KEPT ? 'Remove one to keep this' : 'Keep for comparison',
    );
    const settings = this.settings();
    return this.latest.run(async (signal) => {
      // One call each, so that a setting that does not fit this channel spoils only its own row.
      const losses = await Promise.all(settings.map((setting) => lossOf(setting, selection, signal).catch(asProblem)));
      const fullScaleDb = Math.max(1, ...losses.map((loss) => ('lossDb' in loss && loss.lossDb) || 0));
      const rows = settings.map((setting, series) =>
        html(
          'tr',
          {},
          html('th', { scope: 'row' }, seriesName(setting, series)),
          ...lossCells(losses[series], fullScaleDb, series),
          html('td', { class: 'number' }, series > 0 && this.removeButton(setting)),
        ),
      );
      fill(find('tbody', 'losses'), ...rows);
    });
  }

  private removeButton(setting: Setting): HTMLElement {
    const label = `Remove ${setting.scheme.id} ${describeParameters(setting)}`.trim();
    const button = html('button', { type: 'button', class: 'quiet', 'aria-label': label, title: 'Remove' }, '×');
    button.addEventListener('click', () => {
      this.keep.focus();
      this.change(this.kept.filter((other) => other !== setting));
    });
    return button;
  }

  private change(kept: Setting[]): void {
    this.kept = kept;
    if (this.selection) void this.show(this.selection);
  }
}
