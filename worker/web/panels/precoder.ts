import { type Phasor, phasorDiagram } from '../charts/phasors.ts';
import type { ChannelResult, ComplexMatrix, ComplexStack } from '../kit/answers.ts';
import { fill, find, html } from '../kit/dom.ts';
import { fixed } from '../kit/format.ts';
import { Stepper } from './stepper.ts';

function isStack(precoder: ChannelResult['precoder']): precoder is ComplexStack {
  return Array.isArray(precoder.re[0][0]);
}

/** Below this a weight is rounding error, and its phase means nothing. */
const SILENT = 1e-12;

function columnOf({ re, im }: ComplexMatrix, column: number): Phasor[] {
  return re.map((row, antenna) => {
    const magnitude = Math.hypot(row[column], im[antenna][column]);
    return { magnitude: magnitude < SILENT ? 0 : magnitude, radians: Math.atan2(im[antenna][column], row[column]) };
  });
}

function weightTable(phasors: readonly Phasor[]): HTMLElement {
  const cells = (tag: 'th' | 'td', texts: string[]): HTMLElement =>
    html('tr', {}, ...texts.map((text) => html(tag, { class: 'number' }, text)));
  const rows = phasors.map(({ magnitude, radians }, antenna) => {
    const phase = `${fixed((radians * 180) / Math.PI, 1)}°`.replace('−180.0', '180.0');
    return cells('td', [`${antenna}`, fixed(magnitude, 3), magnitude > 0 ? phase : '–']);
  });
  const table = html('table', {}, html('thead', {}, cells('th', ['Tx', '|w|', 'Phase'])), html('tbody', {}, ...rows));
  return html('div', { class: 'weights' }, table);
}

/** The precoder as phasors: one stream at a time, on one subcarrier at a time. */
export class PrecoderPanel {
  private readonly subcarrier = new Stepper(find('div', 'subcarriers'), 'Subcarrier', 220, () => this.render());
  private readonly stream = html('select', { 'aria-label': 'Stream' });
  private readonly body = html('div', { class: 'precoder' });
  private pages: readonly ComplexMatrix[] = [];

  constructor() {
    fill(find('figure', 'precoder'), html('figcaption', {}, 'Precoder', this.stream), this.body);
    this.stream.addEventListener('change', () => this.render());
  }

  show({ precoder, gain }: ChannelResult): void {
    this.pages = isStack(precoder) ? precoder.re.map((re, k) => ({ re, im: precoder.im[k] })) : [precoder];
    const [firstRow] = this.pages[0].re;
    if (this.stream.length !== firstRow.length) {
      fill(this.stream, ...firstRow.map((_, column) => html('option', {}, `column ${column}`)));
    }
    this.stream.hidden = firstRow.length === 1;
    this.subcarrier.show(typeof gain === 'number' ? this.pages.map(() => gain) : gain);
    this.render();
  }

  private render(): void {
    const phasors = columnOf(this.pages[this.subcarrier.index] ?? this.pages[0], this.stream.selectedIndex);
    fill(this.body, phasorDiagram(phasors), weightTable(phasors));
  }
}
