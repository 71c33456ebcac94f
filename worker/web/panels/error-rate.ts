import { CDL_MODELS } from '../../link/channel-models/spec.ts';
import { jsonSchemaOf } from '../../operations/json-schema.ts';
import { modelFields } from '../../simulation/setup/model-request.ts';
import { settingsFields } from '../../simulation/setup/request.ts';
import { panelOf } from '../beams/chosen-beams.ts';
import { SchemaForm } from '../inputs/schema-form.ts';
import type { Fields, ObjectSchema, Size } from '../kit/answers.ts';
import { Latest, Problem } from '../kit/api.ts';
import { fill, find, html, onSubmit } from '../kit/dom.ts';
import { describeSize } from '../kit/format.ts';
import type { Setting } from '../kit/setting.ts';
import { asSimulated, ShardedRun } from '../kit/sharded-run.ts';
import { CurvesFigure } from './curves.ts';

const HINTS = {
  snrDb: 'Es/N0 in dB, between commas',
  model: 'Of the channel',
  modulation: 'QPSK by default',
  engine: 'Computed or counted',
  count: 'Channels for each curve',
};

function simulationForm(): SchemaForm {
  const { properties: all = {} }: ObjectSchema = jsonSchemaOf(settingsFields.extend(modelFields.shape), 'input');
  const chosen = Object.entries(HINTS).map(([name, description]) => [name, { ...all[name], description }]);
  return new SchemaForm(
    'simulation',
    { properties: Object.fromEntries(chosen) },
    { snrDb: '0, 2, 4, 6, 8, 10, 12, 14' },
  );
}

/**
 * A CDL channel depends on the antennas, and a scheme with a panel brings its own. So that the curves can be compared,
 * the schemes without one get the first such panel, in one piece.
 */
function withAntennas(fields: Fields, setting: Setting, all: readonly Setting[]): Fields {
  const nt = Number(fields.nt);
  const panel = all.map((each) => panelOf(each, nt)).find(Boolean);
  if (!panel || !CDL_MODELS.some((name) => name === fields.model)) return fields;
  return { ...fields, array: 'cross-polarised', ...(!panelOf(setting, nt) && { n2: panel.n2 }) };
}

/** Simulates every setting of the comparison, at the channel's size. */
export class ErrorRatePanel {
  private readonly form = simulationForm();
  private readonly figure = new CurvesFigure();
  private readonly progress = find('progress', 'progress');
  private readonly latest = new Latest();
  private readonly settings: () => Setting[];
  private size?: Size;
  /** The inputs that the curves were drawn for. */
  private drawnFor?: string;
  private outcome = '';

  constructor(settings: () => Setting[]) {
    this.settings = settings;
    fill(find('div', 'simulation-fields'), this.form.element);
    this.form.element.addEventListener('input', () => this.showStatus());
    onSubmit(find('form', 'simulate'), () => {
      if (this.progress.hidden) void this.latest.run((signal) => this.simulate(signal));
      else this.cancel();
    });
  }

  show(size: Size): void {
    this.size = size;
    fill(
      find('p', 'error-rate-size'),
      'The schemes above on random channels, ',
      html('span', { class: 'unbroken' }, describeSize(size)),
    );
  }

  cancel(): void {
    if (this.progress.hidden) return;
    this.latest.cancel();
    this.setRunning(false, 'Cancelled. The curves show the channels so far.');
  }

  /** Curves outlive their inputs, since they may have taken long, but must not pass for those of the new ones. */
  showStatus(): void {
    const isStale = this.drawnFor !== undefined && this.drawnFor !== this.inputs();
    this.figure.markStale(isStale);
    fill(find('p', 'simulation-status'), isStale ? 'These curves are for earlier inputs.' : this.outcome);
  }

  private fields(): Fields {
    return { ...this.size, ...this.form.read() };
  }

  private inputs(): string {
    const fields = this.fields();
    const settings = this.settings().map((setting) => [setting.scheme.id, asSimulated(setting, fields).parameters]);
    return JSON.stringify([fields, settings]);
  }

  private setRunning(isRunning: boolean, outcome = ''): void {
    this.progress.hidden = !isRunning;
    this.progress.value = 0;
    fill(find('button', 'run'), isRunning ? 'Cancel' : 'Simulate');
    this.outcome = outcome;
    this.showStatus();
  }

  private async simulate(signal: AbortSignal): Promise<void> {
    const fields = this.fields();
    const { count = 1 } = fields;
    // The server sees only each shard's count.
    const isCount = Number.isSafeInteger(count) && Number(count) > 0;
    if (this.form.show(isCount ? undefined : new Problem('count must be a whole number above 0.', 'count'))) return;
    const runs = this.settings().map((setting, _, all) => new ShardedRun(setting, withAntennas(fields, setting, all)));
    this.drawnFor = this.inputs();
    this.setRunning(true);
    this.figure.show([]);
    while (runs.some(({ progress }) => progress < 1)) {
      // The curve that lags goes next, so that all of them sharpen together.
      await runs.reduce((a, b) => (b.progress < a.progress ? b : a)).runShard(signal);
      this.progress.value = runs.reduce((sum, { progress }) => sum + progress / runs.length, 0);
      this.figure.show(runs);
    }
    const isRefused = runs.every(({ problem }) => problem);
    if (isRefused && this.form.show(runs[0].problem)) {
      this.figure.show([]);
      this.drawnFor = undefined;
    }
    this.setRunning(false, isRefused ? '' : 'Done.');
  }
}
