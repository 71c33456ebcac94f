import { ChartBox } from '../charts/frame.ts';
import { gainTrace } from '../charts/trace.ts';
import { fill, html } from '../kit/dom.ts';

/** Chooses one channel of a batch, or one subcarrier of a band, beside the gain of them all. */
export class Stepper {
  index = 0;
  private gains: readonly number[] = [];
  private readonly root: HTMLElement;
  private readonly chartHeight: number;
  private readonly chart = new ChartBox();
  private readonly range = html('span', { class: 'hint' });
  private readonly number = html('input', { type: 'number', min: 0 });
  private readonly slider: HTMLInputElement;

  constructor(root: HTMLElement, name: string, chartHeight: number, onStep: () => void) {
    this.root = root;
    this.chartHeight = chartHeight;
    this.slider = html('input', { type: 'range', min: 0, 'aria-label': `${name} slider` });
    const label = html('label', { class: 'size' }, name, this.number);
    fill(root, html('div', { class: 'row' }, label, this.range, this.slider), this.chart.element);
    for (const control of [this.number, this.slider]) {
      control.addEventListener('input', () => {
        if (control.value === '' || !control.validity.valid) return;
        this.index = control.valueAsNumber;
        this.render();
        onStep();
      });
    }
    this.number.addEventListener('blur', () => this.render());
  }

  /** Keeps its place where it can, and hides when there is nothing to choose. */
  show(gains: readonly number[]): void {
    this.gains = gains;
    this.index = this.index < gains.length ? this.index : 0;
    this.root.hidden = gains.length < 2;
    this.render();
  }

  private render(): void {
    const { gains, index } = this;
    for (const control of [this.number, this.slider]) {
      control.max = `${gains.length - 1}`;
      control.value = `${index}`;
    }
    this.range.textContent = `of 0 … ${gains.length - 1}`;
    this.chart.show((width) => gainTrace(gains, index, width, this.chartHeight));
  }
}
