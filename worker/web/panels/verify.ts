import { PRECISIONS } from '../../scheme-kit/tolerance.ts';
import { readReport } from '../inputs/read-report.ts';
import { orProblem } from '../inputs/read-source.ts';
import type { ChannelResult, Choice, Fields, SchemeEntry, Verdict } from '../kit/answers.ts';
import { asProblem, explainOnChannel, Latest, post } from '../kit/api.ts';
import { fill, find, html, markProblem, onSubmit } from '../kit/dom.ts';
import { describeValue, fixed, jsonLines, shortened, significant } from '../kit/format.ts';
import { feedbackRequest, type Selection } from '../kit/setting.ts';

const CHOICES: Readonly<Record<Choice, string>> = {
  reference: 'The report must be the one that the reference chooses, or as good.',
  free: 'Any legal report passes. Its loss is the rise in SNR that makes up the rate of the best report.',
};

const KINDS = { illegal: 'No: the scheme does not allow this answer', suboptimal: 'Yes, but another report is better' };

/** A free choice always has a loss to tell, even if that is none or infinite. */
function describeLoss({ verdict, lossDb }: Verdict, choice: Choice): string | undefined {
  if (choice === 'free' && verdict === 'pass') return `${lossDb === null ? '∞' : fixed(lossDb, 2)} dB`;
  return lossDb ? `${significant(lossDb)} dB` : undefined;
}

function verdictView(judged: Verdict, choice: Choice): HTMLElement {
  const { verdict, reason, kind, expected, actual, diagnosis = [] } = judged;
  const loss = describeLoss(judged, choice);
  const entry = (name: string, text: string): HTMLElement[] => [html('dt', {}, name), html('dd', {}, text)];
  const evidence = Object.entries({ Expected: expected, Yours: actual }).filter(([, value]) => value !== undefined);
  const entries = [
    ...(kind ? entry('Legal', KINDS[kind]) : []),
    ...evidence.flatMap(([name, value]) => entry(name, shortened(describeValue(value), 400))),
    ...(loss ? entry('Loss', loss) : []),
    ...diagnosis.flatMap(({ mistake, explanation }) => [
      html('dt', {}, 'Diagnosis'),
      html('dd', {}, html('code', {}, mistake), ` ${explanation}`),
    ]),
  ];
  const headline = html('p', {}, html('strong', {}, verdict === 'pass' ? 'Pass' : 'Fail'), ` ${reason}`);
  return html('div', { class: `verdict ${verdict}` }, headline, entries.length > 0 && html('dl', {}, ...entries));
}

/** The fields that are numbers, and an ellipsis for each list. */
function placeholderOf(feedback: Fields): string {
  const fields = Object.entries(feedback).map(
    ([name, value]) => `${name}=${typeof value === 'number' ? value : '[…]'}`,
  );
  return fields.join(' ');
}

/** Has the server grade a pasted report on the current channel. */
export class VerifyPanel {
  private readonly response = find('textarea', 'response');
  private readonly precision = find('select', 'precision');
  private readonly choice = find('select', 'choice');
  /** What the user chose last, for the schemes that offer it. */
  private preferred = 'reference';
  private readonly latest = new Latest();
  private current?: { readonly selection: Selection; readonly reference: string };

  constructor() {
    fill(this.precision, ...PRECISIONS.map((name) => html('option', {}, name)));
    const form = find('form', 'verify');
    onSubmit(form, () => this.latest.run((signal) => this.verify(signal)));
    form.addEventListener('input', () => this.clear());
    this.choice.addEventListener('change', () => {
      this.preferred = this.choice.value;
      this.explainChoice();
    });
    find('button', 'take-reference').addEventListener('click', () => {
      this.response.value = this.current?.reference ?? '';
      this.clear();
    });
  }

  show(selection: Selection, { feedback }: ChannelResult): void {
    this.current = { selection, reference: jsonLines({ feedback }) };
    this.response.placeholder = placeholderOf(feedback);
    this.offerChoices(selection.scheme);
    this.clear();
  }

  private get rule(): Choice {
    return this.choice.value === 'free' ? 'free' : 'reference';
  }

  private offerChoices({ choices }: SchemeEntry): void {
    fill(this.choice, ...choices.map((name) => html('option', {}, name)));
    this.choice.value = choices.find((name) => name === this.preferred) ?? choices[0];
    find('label', 'choice-label').hidden = !choices.includes('free');
    this.explainChoice();
  }

  private explainChoice(): void {
    fill(find('p', 'choice-hint'), CHOICES[this.rule]);
  }

  /** A verdict must not outlive the request or the answer that it was about. */
  private clear(): void {
    this.latest.cancel();
    fill(find('div', 'verdict'));
    markProblem(this.response, find('p', 'response-problem'));
  }

  private async verify(signal: AbortSignal): Promise<void> {
    if (!this.current) return;
    const { selection } = this.current;
    try {
      const names = Object.keys(selection.scheme.feedback.properties ?? {});
      const response = orProblem(() => readReport(this.response.value, names));
      const choice = this.rule;
      const fields = { request: feedbackRequest(selection), response, precision: this.precision.value, choice };
      const verdict = await post<Verdict>({ path: `/v1/${selection.scheme.id}/verify`, fields }, signal);
      fill(find('div', 'verdict'), verdictView(verdict, choice));
      markProblem(this.response, find('p', 'response-problem'));
    } catch (error) {
      markProblem(this.response, find('p', 'response-problem'), explainOnChannel(asProblem(error), 'verify'));
    }
  }
}
