// How the server read the channel: its axes, the options in force, each doubt, and the first numbers.

import { AXES, type Axis } from '../../operations/axes.ts';
import type { ChannelSource } from '../inputs/read-source.ts';
import type { ReadingInput } from '../inputs/reading-input.ts';
import type { Inspection } from '../kit/answers.ts';
import { type Child, fill, find, html, keepingFocus, onClick } from '../kit/dom.ts';
import { counted, describeEntry, describeSize, fixed, shortened } from '../kit/format.ts';

const MOST_SHOWN = { rows: 8, columns: 8 };

/** Only `batch` may name several axes, so any other name swaps places. */
function renamed(axes: readonly Axis[], at: number, name: Axis): Axis[] {
  return axes.map((axis, k) => (k === at ? name : axis === name && name !== 'batch' ? axes[at] : axis));
}

function axisChoosers({ shape, axes }: Inspection, reading: ReadingInput): Child[] {
  return axes.flatMap((axis, at) => {
    const options = AXES.map((name) => html('option', { selected: name === axis ? '' : undefined }, name));
    const select = html('select', { id: `axis-${at}`, 'aria-label': `Axis ${at + 1}, of ${shape[at]}` }, ...options);
    select.addEventListener('change', () => reading.nameAxes(renamed(axes, at, AXES[select.selectedIndex])));
    return [html('span', { class: 'axis' }, at > 0 && html('span', { class: 'hint' }, '×'), `${shape[at]}`, select)];
  });
}

/** An array inside one of the file's variables is not among them, and gets an entry of its own. */
function variableChooser({ variable, variables = [] }: Inspection, reading: ReadingInput): Child {
  if (variable === undefined) return undefined;
  const all = variables.some(({ name }) => name === variable) ? variables : [{ name: variable }, ...variables];
  const options = all.map((each) => {
    const text = 'holds' in each && each.name !== variable ? `${each.name} (${each.holds})` : each.name;
    return html('option', { value: each.name, selected: each.name === variable ? '' : undefined }, text);
  });
  const select = html('select', { id: 'variable', 'aria-label': 'Variable' }, ...options);
  select.addEventListener('change', () => reading.change({ variable: select.value }));
  return select;
}

function optionsInForce(reading: ReadingInput): Child[] {
  return Object.entries(reading.form.read()).map(([name, value]) => {
    const text = `${name}=${shortened(`${value}`, 60)}`;
    const button = html('button', { type: 'button', class: 'option set', 'aria-label': `Remove ${text}` }, `${text} ×`);
    return onClick(button, () => reading.change({ [name]: undefined }));
  });
}

function firstMatrix({ channel, nr, nt }: Inspection): Child {
  if (!channel) return undefined;
  const [re, im] = [channel.re, channel.im].map((part) => part[0].flat(2));
  const upTo = (count: number, most: number): number[] => [...Array(Math.min(count, most)).keys()];
  const row = (tag: 'th' | 'td', name: string, textAt: (tx: number) => string): HTMLElement => {
    const texts = [...upTo(nt, MOST_SHOWN.columns).map(textAt), ...(nt > MOST_SHOWN.columns ? ['…'] : [])];
    return html(
      'tr',
      {},
      html('th', { scope: 'row' }, name),
      ...texts.map((text) => html(tag, { class: 'number' }, text)),
    );
  };
  const rows = upTo(nr, MOST_SHOWN.rows).map((rx) =>
    row('td', `rx ${rx}`, (tx) => describeEntry(re[rx * nt + tx], im[rx * nt + tx])),
  );
  const head = html(
    'thead',
    {},
    row('th', '', (tx) => `tx ${tx}`),
  );
  return html('table', {}, head, html('tbody', {}, ...rows, nr > MOST_SHOWN.rows && row('td', '…', () => '')));
}

function facts({ fileFormat = 'a request', meanPowerDb, count, ...size }: Inspection, fileName?: string): string {
  const power = meanPowerDb === null ? '0' : `${fixed(meanPowerDb, 1)} dB`;
  const origin = fileName ? `${shortened(fileName, 60)} (${fileFormat})` : fileFormat;
  return `${origin} · ${counted(count, 'channel')} of ${describeSize(size)} · mean power ${power}`;
}

export class ReadingPanel {
  private readonly root = find('section', 'as-read');
  private readonly reading: ReadingInput;
  private bytes?: Uint8Array;

  constructor(reading: ReadingInput) {
    this.reading = reading;
  }

  /** Without an inspection, the options stay in view, since one of them may be what the server refused. */
  show({ bytes, fileName }: ChannelSource, inspection: Inspection | undefined, warnings: readonly string[]): void {
    const { reading } = this;
    const options = optionsInForce(reading);
    const matrix = inspection && firstMatrix(inspection);
    this.root.hidden = !inspection && options.length === 0;
    fill(find('p', 'as-read-facts'), inspection ? facts(inspection, fileName) : 'not read');
    const choosers = inspection ? [variableChooser(inspection, reading), ...axisChoosers(inspection, reading)] : [];
    keepingFocus(() => fill(find('div', 'axes'), ...choosers, ...options));
    fill(find('ul', 'warnings'), ...warnings.map((warning) => html('li', {}, ...reading.withHints(warning))));
    find('details', 'first-matrix').hidden = !matrix;
    fill(find('div', 'first-entries'), matrix);
    // A file can be dropped anywhere, and a doubt about it must not pass out of sight.
    if (fileName && bytes !== this.bytes && warnings.length > 0) this.root.scrollIntoView({ block: 'nearest' });
    this.bytes = bytes;
  }
}
