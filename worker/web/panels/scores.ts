import { bars } from '../charts/bars.ts';
import { ChartBox } from '../charts/frame.ts';
import type { ChannelResult } from '../kit/answers.ts';
import { asProblem, Latest, Problem, post } from '../kit/api.ts';
import { fill, find, html } from '../kit/dom.ts';
import { describeParameters, feedbackRequest, type Selection } from '../kit/setting.ts';

/** Every codeword's score, for a scheme that searches one index. */
export class ScoresPanel {
  private readonly root = find('figure', 'scores');
  private readonly caption = html('figcaption');
  private readonly chart = new ChartBox();
  private readonly latest = new Latest();

  constructor() {
    fill(this.root, this.caption, this.chart.element);
  }

  show(selection: Selection, { feedback, gain }: ChannelResult): Promise<void> {
    const { scheme } = selection;
    const { index } = feedback;
    // Where the receiver chose a parameter too, such as the rank, the scores are those under its choice.
    const chosen = Object.fromEntries(
      Object.entries(feedback).filter(([name]) => scheme.parameters.properties?.[name]),
    );
    const call = {
      path: `/v1/${scheme.id}/feedback`,
      fields: { ...feedbackRequest(selection), ...chosen, scores: true },
    };
    return this.latest.run(async (signal) => {
      const answer = typeof index === 'number' && (await post<{ scores: number[] }>(call, signal).catch(asProblem));
      this.root.hidden = !answer || answer instanceof Problem;
      if (!answer || answer instanceof Problem) return;
      const isGain = typeof gain === 'number' && Math.abs(answer.scores[index] - gain) <= 1e-9 * gain;
      const condition = describeParameters({ scheme, parameters: chosen });
      fill(this.caption, `${isGain ? 'Gain' : 'Score'} of each codeword`, condition && `, with ${condition}`);
      this.chart.show((width) => bars({ values: answer.scores, chosen: [index], name: 'index' }, width));
    });
  }
}
