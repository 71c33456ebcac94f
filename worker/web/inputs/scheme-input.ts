import type { SchemeEntry } from '../kit/answers.ts';
import type { Problem } from '../kit/api.ts';
import { fill, find, html } from '../kit/dom.ts';
import type { Setting } from '../kit/setting.ts';
import { SchemaForm } from './schema-form.ts';

/** The choice of scheme, and its parameters. Each scheme keeps what was typed for it. */
export class SchemeInput {
  private readonly select = find('select', 'scheme');
  private readonly schemes: readonly SchemeEntry[];
  private readonly forms: readonly SchemaForm[];

  constructor(schemes: readonly SchemeEntry[], onScheme: () => void, onParameter: () => void) {
    this.schemes = schemes;
    this.forms = schemes.map(({ parameters, example }) => new SchemaForm('parameter', parameters, example).foldUnset());
    fill(this.select, ...schemes.map(({ id, title }) => html('option', { value: id }, `${id} · ${title}`)));
    const inAddress = (): SchemeEntry | undefined => schemes.find(({ id }) => `#${id}` === location.hash);
    // A codebook search with something to set shows the most of the page.
    const first =
      inAddress() ??
      schemes.find(({ operations, parameters }) => operations.includes('codebook') && parameters.required);
    this.select.value = (first ?? schemes[0]).id;
    this.render();
    this.select.addEventListener('change', () => {
      history.replaceState(null, '', `#${this.select.value}`);
      this.render();
      onScheme();
    });
    addEventListener('hashchange', () => {
      const named = inAddress();
      if (!named) return;
      this.select.value = named.id;
      this.select.dispatchEvent(new Event('change'));
    });
    find('div', 'parameters').addEventListener('input', onParameter);
  }

  get scheme(): SchemeEntry {
    return this.schemes[this.select.selectedIndex];
  }

  read(): Setting {
    return { scheme: this.scheme, parameters: this.form.read() };
  }

  show(problem?: Problem): HTMLElement | undefined {
    return this.form.show(problem);
  }

  private get form(): SchemaForm {
    return this.forms[this.select.selectedIndex];
  }

  private render(): void {
    fill(find('p', 'scheme-summary'), this.scheme.summary);
    fill(find('p', 'scheme-source'), this.scheme.source);
    fill(find('div', 'parameters'), this.form.element);
  }
}
