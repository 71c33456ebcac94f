import { type Batch, requestBatch } from './batch.ts';
import { ChannelInput } from './inputs/channel-input.ts';
import { channelAsFields } from './inputs/read-source.ts';
import { SchemeInput } from './inputs/scheme-input.ts';
import { Inspector } from './inspection.ts';
import type { SchemeEntry } from './kit/answers.ts';
import { asProblem, Latest, Problem, pause } from './kit/api.ts';
import { fill, find, html } from './kit/dom.ts';
import { counted, describeSize } from './kit/format.ts';
import { feedbackRequest } from './kit/setting.ts';
import { hasToken } from './kit/token.ts';
import { BeamsPanel } from './panels/beams.ts';
import { CodePanel } from './panels/code.ts';
import { ComparisonPanel } from './panels/comparison.ts';
import { ErrorRatePanel } from './panels/error-rate.ts';
import { meanGain, showFigures } from './panels/figures.ts';
import { PrecoderPanel } from './panels/precoder.ts';
import { ReadingPanel } from './panels/reading.ts';
import { ScoresPanel } from './panels/scores.ts';
import { Stepper } from './panels/stepper.ts';
import { VerifyPanel } from './panels/verify.ts';

const TYPING_PAUSE_MS = 150;

/** Connects the inputs to the panels: any change asks the server again. */
export class Bench {
  private readonly answer = find('div', 'answer');
  private readonly latest = new Latest();
  private readonly latestStep = new Latest();
  private readonly stepper = new Stepper(find('div', 'batch'), 'Channel', 128, () => this.step(true));
  private readonly precoder = new PrecoderPanel();
  private readonly scores = new ScoresPanel();
  private readonly beams = new BeamsPanel();
  private readonly inspector = new Inspector();
  private readonly verify = new VerifyPanel();
  private readonly code = new CodePanel();
  private readonly errorRate = new ErrorRatePanel(() => this.comparison.settings());
  private readonly comparison: ComparisonPanel;
  private readonly schemeInput: SchemeInput;
  private readonly channelInput: ChannelInput;
  private readonly reading: ReadingPanel;
  private batch?: Batch;

  constructor(schemes: readonly SchemeEntry[]) {
    const refresh = (): void => void this.latest.run((signal) => this.refresh(signal));
    this.comparison = new ComparisonPanel(schemes, () => this.errorRate.showStatus());
    this.schemeInput = new SchemeInput(schemes, () => this.start(), refresh);
    this.channelInput = new ChannelInput(() => this.schemeInput.read(), refresh);
    this.reading = new ReadingPanel(this.channelInput.reading);
  }

  start(): void {
    this.channelInput.follow(this.schemeInput.scheme);
  }

  private async refresh(signal: AbortSignal): Promise<void> {
    this.latestStep.cancel();
    this.answer.ariaBusy = 'true';
    if (this.batch) await pause(TYPING_PAUSE_MS, signal);
    const source = this.channelInput.read();
    const batch = await requestBatch(this.schemeInput.read(), source, signal).catch(asProblem);
    const answered = batch instanceof Problem ? undefined : batch;
    const read = await this.inspector.inspect(source, answered?.size.subcarriers, signal).catch(asProblem);
    signal.throwIfAborted();
    const inspection = read instanceof Problem ? undefined : read;
    this.reading.show(source, inspection, (answered ?? inspection)?.warnings ?? []);
    this.showProblem(batch instanceof Problem ? batch : undefined, inspection !== undefined);
    if (batch instanceof Problem) return;
    this.batch = batch;
    const { size, results } = batch;
    fill(
      find('p', 'size'),
      `${results.length > 1 ? `${counted(results.length, 'channel')} of ` : ''}${describeSize(size)}`,
    );
    this.stepper.show(results.map(meanGain));
    this.errorRate.show(size);
    await this.step(false);
  }

  private showProblem(problem: Problem | undefined, wasRead: boolean): void {
    const controls = [this.schemeInput.show(problem), this.channelInput.show(problem, wasRead)];
    const atFault = controls.find((control) => control !== undefined);
    const link = html('button', { type: 'button', class: 'link' }, 'Go to the field');
    link.addEventListener('click', () => atFault?.focus());
    const notice = find('p', 'no-answer');
    const field = atFault?.id === 'channel' ? 'the channel' : problem?.field;
    if (atFault) fill(notice, `No answer until ${field} is put right. `, link);
    else fill(notice, problem?.message);
    this.answer.inert = problem !== undefined;
    if (!problem) return;
    this.answer.ariaBusy = 'false';
    // Its Cancel button is now out of reach.
    this.errorRate.cancel();
  }

  /** Shows the chosen channel of the batch. What needs the server waits until a slider has come to rest. */
  private step(mayMoveOn: boolean): Promise<void> {
    return this.latestStep.run(async (signal) => {
      if (!this.batch) return;
      const { setting, fileCall, size, results, channelAt } = this.batch;
      const result = results[this.stepper.index];
      const channel = channelAt(this.stepper.index);
      const selection = { ...setting, size, channelFields: channelAsFields(channel, size) };
      this.answer.ariaBusy = 'true';
      showFigures(result);
      this.precoder.show(result);
      this.beams.show(setting, channel, result);
      this.verify.show(selection, result);
      this.code.show({
        url: `${location.origin}/v1/${setting.scheme.id}/feedback`,
        ...(fileCall ?? { fields: feedbackRequest(selection) }),
        needsToken: hasToken(),
      });
      if (mayMoveOn) await pause(TYPING_PAUSE_MS, signal);
      await Promise.all([this.scores.show(selection, result), this.comparison.show(selection)]);
      if (!signal.aborted) this.answer.ariaBusy = 'false';
    });
  }
}
