import { fill, find, html } from '../kit/dom.ts';
import { type CallToCopy, SNIPPETS } from '../kit/snippets.ts';

/** The current call as curl, Python or MATLAB. */
export class CodePanel {
  private readonly snippet = find('pre', 'snippet');
  private readonly button = find('button', 'copy');
  private language = Object.keys(SNIPPETS)[0];
  private call?: CallToCopy;

  constructor() {
    const choices = Object.keys(SNIPPETS).map((language) => {
      const radio = html('input', { type: 'radio', name: 'language' });
      radio.checked = language === this.language;
      radio.addEventListener('change', () => {
        this.language = language;
        if (this.call) this.show(this.call);
      });
      return html('label', {}, radio, language);
    });
    fill(find('fieldset', 'languages'), ...choices);
    this.button.addEventListener('click', () => this.copy());
  }

  show(call: CallToCopy): void {
    this.call = call;
    fill(this.snippet, SNIPPETS[this.language](call));
    fill(this.button, 'Copy');
  }

  private async copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(`${this.snippet.textContent}\n`);
      fill(this.button, 'Copied');
    } catch {
      // A page served over plain HTTP from another machine has no clipboard.
      getSelection()?.selectAllChildren(this.snippet);
      fill(this.button, 'Selected: now copy');
    }
  }
}
