import { toDb } from '../../link/decibels.ts';
import type { ChannelResult } from '../kit/answers.ts';
import { fill, find, html } from '../kit/dom.ts';
import { describeValue, fixed, jsonLines, shortened, significant } from '../kit/format.ts';

const SHOWN_ELSEWHERE = [
  'scheme',
  'nr',
  'nt',
  'subcarriers',
  'warnings',
  'feedback',
  'feedbackBits',
  'gain',
  'precoder',
];

/** A browser stalls on the text of a whole carrier's precoder. */
const LONGEST_JSON = 500_000;

export function meanGain({ gain }: ChannelResult): number {
  return typeof gain === 'number' ? gain : gain.reduce((sum, each) => sum + each / gain.length, 0);
}

function figure(name: string, value: string, kind = '', aside?: string): HTMLElement {
  const classes = `${kind} ${value.length > 16 ? 'long' : ''}`;
  const text = html('dd', {}, shortened(value, 160), aside && html('small', {}, aside));
  return html('div', { class: classes }, html('dt', {}, name), text);
}

/** Beyond this a field would push the other figures off their line. */
const LONGEST_IN_LINE = 48;

function sentFigure([name, value]: [string, unknown]): HTMLElement {
  const text = describeValue(value);
  const isNested = Array.isArray(value) && Array.isArray(value[0]);
  return figure(name, text, isNested || text.length > LONGEST_IN_LINE ? 'sent below' : 'sent');
}

/** Whatever else the scheme reports, such as a power loading or a certificate. */
function showDetails(result: ChannelResult): void {
  const rows = Object.entries(result)
    .filter(([name]) => !SHOWN_ELSEWHERE.includes(name))
    .map(([name, value]) =>
      html(
        'tr',
        {},
        html('th', { scope: 'row' }, html('code', {}, name)),
        html('td', {}, shortened(describeValue(value), 120)),
      ),
    );
  const parts = [html('figcaption', {}, 'Also reported'), html('table', {}, html('tbody', {}, ...rows))];
  fill(find('figure', 'details'), ...(rows.length > 0 ? parts : []));
}

/** The feedback field by field, its size and the gain. */
export function showFigures(result: ChannelResult): void {
  const { feedback, feedbackBits, gain } = result;
  const mean = meanGain(result);
  fill(
    find('dl', 'figures'),
    ...Object.entries(feedback).map(sentFigure),
    feedbackBits === null ? figure('Bits', '∞', '', 'not quantised') : figure('Bits', `${feedbackBits}`),
    figure(
      typeof gain === 'number' ? 'Gain' : 'Mean gain',
      significant(mean),
      '',
      mean > 0 ? `${fixed(toDb(mean), 2)} dB` : undefined,
    ),
  );
  showDetails(result);
  fill(find('pre', 'answer-json'), shortened(jsonLines(result), LONGEST_JSON));
}
