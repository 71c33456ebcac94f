import { MODELS } from '../../link/channel-models/spec.ts';
import { panelOf } from '../beams/chosen-beams.ts';
import type { Fields, SchemeEntry } from '../kit/answers.ts';
import { asProblem, type Problem } from '../kit/api.ts';
import { fill, find, html, markProblem, onSubmit } from '../kit/dom.ts';
import { counted } from '../kit/format.ts';
import type { Setting } from '../kit/setting.ts';
import { type ChannelSource, orProblem } from './read-source.ts';
import { ReadingInput } from './reading-input.ts';
import { drawnText, exampleText } from './samples.ts';

const DRAWN_SUBCARRIERS = 32;

/** The channel: typed, pasted, drawn at random, or a file. */
export class ChannelInput {
  readonly reading = new ReadingInput(() => {
    this.isReadingBorrowed = this.file !== undefined;
    this.changed();
  });
  private readonly text = find('textarea', 'channel');
  private readonly model = find('select', 'draw-model');
  private readonly onChange: () => void;
  /** The same object until something changes. */
  private source?: ChannelSource;
  private file?: Omit<ChannelSource, 'reading'>;
  /** A sample gives way to the next scheme's own. The user's channel stays. */
  private isExample = true;
  /** Whether `reading` was set for a sample or a file, and would misread the text that takes its place. */
  private isReadingBorrowed = false;

  constructor(setting: () => Setting, onChange: () => void) {
    this.onChange = onChange;
    fill(this.model, ...MODELS.map((name) => html('option', {}, name)));
    this.text.addEventListener('input', () => {
      if (this.isReadingBorrowed) this.reading.form.write({});
      this.isReadingBorrowed = false;
      this.hold(undefined);
    });
    find('button', 'take-example').addEventListener('click', () => this.takeExample(setting().scheme));
    onSubmit(find('form', 'draw'), () => this.draw(setting()));
    this.acceptFiles();
  }

  follow(scheme: SchemeEntry): void {
    if (this.isExample) this.takeExample(scheme);
    else this.onChange();
  }

  read(): ChannelSource {
    const reading = this.reading.form.read();
    this.source ??= { ...(this.file ?? { bytes: new TextEncoder().encode(this.text.value) }), reading };
    return this.source;
  }

  /**
   * A problem shows at its reading option if that is set, or must be. It shows at the channel if a hint settles it, or
   * if the channel `wasRead` and has a size that the scheme does not take.
   */
  show(problem: Problem | undefined, wasRead: boolean): HTMLElement | undefined {
    const { form } = this.reading;
    const field = problem?.field.split(/[.[]/)[0] ?? '';
    const parts = this.reading.withHints(problem?.message ?? '');
    const hasHint = parts.some((part) => part instanceof HTMLButtonElement);
    const isAtOption = form.has(field) && !hasHint && (field in form.read() || !wasRead);
    const isAtChannel = !isAtOption && (form.has(field) || field === 'channel' || field === 'body');
    markProblem(this.text, find('p', 'channel-problem'), isAtChannel ? problem?.message : '', parts);
    return form.show(isAtOption ? problem : undefined, parts) ?? (isAtChannel ? this.text : undefined);
  }

  private changed(): void {
    this.source = undefined;
    this.onChange();
  }

  private hold(file: ChannelInput['file']): void {
    this.file = file;
    this.isExample = false;
    this.text.classList.toggle('holds-file', file !== undefined);
    this.text.placeholder = file ? `${file.fileName}\n${counted(file.bytes.length, 'byte')}` : '1+2j 0.5-1j';
    this.changed();
  }

  private replace(text: string, reading: Fields = {}, file?: ChannelInput['file']): void {
    this.text.value = text;
    this.reading.form.write(reading);
    this.isReadingBorrowed = true;
    this.hold(file);
  }

  private takeExample({ example }: SchemeEntry): void {
    this.replace(exampleText(example.channel), example);
    this.isExample = true;
  }

  private draw(setting: Setting): void {
    const [nr, nt, count, width] = ['nr', 'nt', 'count', 'subcarriers'].map(
      (name) => find('input', `draw-${name}`).valueAsNumber,
    );
    const subcarriers = width || (setting.scheme.wideband === 'always' ? DRAWN_SUBCARRIERS : undefined);
    // Naming the axes leaves the server no doubt, whatever the sizes.
    const axes = subcarriers ? 'batch,subcarrier,rx,tx' : count > 1 ? 'batch,rx,tx' : 'rx,tx';
    const size = { nr, nt, subcarriers, panel: panelOf(setting, nt) };
    try {
      const text = orProblem(() => drawnText(MODELS[this.model.selectedIndex], size, count));
      this.replace(text, { axes });
    } catch (error) {
      fill(find('p', 'channel-problem'), asProblem(error).message);
    }
  }

  private async open(file: File | undefined): Promise<void> {
    if (!file) return;
    const content = await file.arrayBuffer().catch(() => undefined);
    if (content) this.replace('', {}, { fileName: file.name, bytes: new Uint8Array(content) });
    else fill(find('p', 'channel-problem'), `${file.name} cannot be read. Choose a file, not a folder.`);
  }

  private acceptFiles(): void {
    const picker = find('input', 'file');
    find('button', 'open-file').addEventListener('click', () => picker.click());
    picker.addEventListener('change', async () => {
      await this.open(picker.files?.[0]);
      // Choosing the same file again, after it was saved anew, must count as a change.
      picker.value = '';
    });
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      document.addEventListener(type, (event) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        this.text.classList.toggle('drop-target', type === 'dragover');
        if (type === 'drop') void this.open(event.dataTransfer.files[0]);
      });
    }
  }
}
