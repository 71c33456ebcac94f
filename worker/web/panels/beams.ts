// For the NR codebooks: each beam's gain on the channel, and the beams that the report names.

import type { Stack } from '../../math/matrix.ts';
import { beamGains } from '../beams/beam-gains.ts';
import { type BeamChoice, beamChoice, type ChosenBeam } from '../beams/chosen-beams.ts';
import { bars } from '../charts/bars.ts';
import { beamMap } from '../charts/beam-map.ts';
import { ChartBox } from '../charts/frame.ts';
import type { ChannelResult } from '../kit/answers.ts';
import { fill, find, html } from '../kit/dom.ts';
import { significant } from '../kit/format.ts';
import type { Setting } from '../kit/setting.ts';

const HALF_BEAMS = ' At this rank each half of the panel sends half of the beam, and i13 turns one against the other.';

function itemOf(kind: BeamChoice['kind']): string {
  return kind === 'ports' ? 'port' : 'beam';
}

function chosenEntry({ l, m, columns }: ChosenBeam, { grid, kind }: BeamChoice, gains: readonly number[]): HTMLElement {
  const name = grid.up > 1 ? `(${l}, ${m})` : `${itemOf(kind)} ${l}`;
  const users = columns ? `, column${columns.length > 1 ? 's' : ''} ${columns.join(', ')}` : '';
  const facts = html('span', { class: 'hint' }, ` gain ${significant(gains[l * grid.up + m])}${users}`);
  return html('li', {}, html('strong', {}, name), facts);
}

export class BeamsPanel {
  private readonly root = find('figure', 'beams');
  private readonly caption = html('figcaption');
  private readonly chart = new ChartBox();
  private readonly list = html('ul', { class: 'legend', 'aria-label': 'Chosen' });
  private readonly note = html('p', { class: 'hint' });

  constructor() {
    fill(this.root, this.caption, this.chart.element, this.list, this.note);
  }

  show(setting: Setting, channel: Stack, { feedback }: ChannelResult): void {
    const choice = beamChoice(setting, channel.cols, feedback);
    this.root.hidden = !choice;
    if (!choice) return;
    const { grid, kind, chosen } = choice;
    const gains = beamGains(channel, choice);
    const item = itemOf(kind);
    const averaged = [
      'polarisations',
      ...(channel.cols > 2 * grid.n1 * grid.n2 ? ['panels'] : []),
      ...(channel.pages > 1 ? ['subcarriers'] : []),
    ];
    fill(this.caption, `Gain of each ${item}`, kind !== 'ports' && ` of the ${grid.n1} × ${grid.n2} panel`);
    fill(this.list, ...chosen.map((beam) => chosenEntry(beam, choice, gains)));
    fill(
      this.note,
      `The report names the marked ${item}s. A gain is the mean over the ${new Intl.ListFormat('en-GB').format(averaged)}, `,
      'before co-phasing, so the best report need not hold the strongest.',
      kind === 'half-beams' && HALF_BEAMS,
      kind !== 'ports' && grid.n1 > 2 && grid.n2 === 1 && ' For a panel of several rows, set n2.',
    );
    const row = { values: gains, chosen: chosen.map(({ l }) => l), name: item };
    this.chart.show((width) => (grid.up > 1 ? beamMap(gains, choice, width) : bars(row, width)));
  }
}
