import { isRecord } from '../../formats/json/json-array.ts';
import { explainBrokenJson } from '../../formats/json/json-syntax.ts';
import { PRECISIONS } from '../../scheme-kit/tolerance.ts';
import type { ChannelResult, Verdict } from '../answers.ts';
import { asProblem, Latest, Problem, post } from '../api.ts';
import { fill, find, html, markProblem, onSubmit } from '../dom.ts';
import { describeValue, jsonLines, shortened, significant } from '../format.ts';
import { feedbackRequest, type Selection } from '../setting.ts';

function parseAnswer(text: string): object {
  let answer: unknown;
  try {
    answer = JSON.parse(text.trim() || 'null');
  } catch {
    throw new Problem(explainBrokenJson(text));
  }
  if (isRecord(answer)) return answer;
  throw new Problem('Paste a JSON object that holds feedback or precoder, or start from the reference.');
}

function verdictView({ verdict, reason, lossDb, expected, actual, diagnosis = [] }: Verdict): HTMLElement {
  const entry = (name: string, text: string): HTMLElement[] => [html('dt', {}, name), html('dd', {}, text)];
  const evidence = Object.entries({ Expected: expected, Yours: actual }).filter(([, value]) => value !== undefined);
  const entries = [
    ...evidence.flatMap(([name, value]) => entry(name, shortened(describeValue(value), 400))),
    ...(lossDb ? entry('Loss', `${significant(lossDb)} dB`) : []),
    ...diagnosis.flatMap(({ mistake, explanation }) => [
      html('dt', {}, 'Diagnosis'),
      html('dd', {}, html('code', {}, mistake), ` ${explanation}`),
    ]),
  ];
  const headline = html('p', {}, html('strong', {}, verdict === 'pass' ? 'Pass' : 'Fail'), ` ${reason}`);
  return html('div', { class: `verdict ${verdict}` }, headline, entries.length > 0 && html('dl', {}, ...entries));
}

/** Has the server grade a pasted answer to the current request. */
export class VerifyPanel {
  private readonly response = find('textarea', 'response');
  private readonly precision = find('select', 'precision');
  private readonly latest = new Latest();
  private current?: { readonly selection: Selection; readonly reference: string };

  constructor() {
    fill(this.precision, ...PRECISIONS.map((name) => html('option', {}, name)));
    const form = find('form', 'verify');
    onSubmit(form, () => this.latest.run((signal) => this.verify(signal)));
    form.addEventListener('input', () => this.clear());
    find('button', 'take-reference').addEventListener('click', () => {
      this.response.value = this.current?.reference ?? '';
      this.clear();
    });
  }

  show(selection: Selection, { feedback }: ChannelResult): void {
    this.current = { selection, reference: jsonLines({ feedback }) };
    const fields = Object.keys(feedback).map((name) => `"${name}": …`);
    this.response.placeholder = `{"feedback": {${fields.join(', ')}}}  or  {"precoder": {"re": […], "im": […]}}`;
    this.clear();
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
      const response = parseAnswer(this.response.value);
      const fields = { request: feedbackRequest(selection), response, precision: this.precision.value };
      const verdict = await post<Verdict>({ path: `/v1/${selection.scheme.id}/verify`, fields }, signal);
      fill(find('div', 'verdict'), verdictView(verdict));
      markProblem(this.response, find('p', 'response-problem'));
    } catch (error) {
      markProblem(this.response, find('p', 'response-problem'), asProblem(error).message);
    }
  }
}
