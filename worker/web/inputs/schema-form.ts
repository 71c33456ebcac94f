import { parseTypedValue } from '../../operations/read-fields.ts';
import type { FieldSchema, Fields, ObjectSchema } from '../kit/answers.ts';
import type { Problem } from '../kit/api.ts';
import { type Child, html, markProblem } from '../kit/dom.ts';

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

interface Row {
  readonly name: string;
  readonly schema: FieldSchema;
  readonly control: Control;
  readonly note: HTMLElement;
  readonly element: HTMLElement;
}

/** A longer form folds away the fields that are neither required nor set. */
const MOST_ROWS_IN_VIEW = 3;

function asText(value: unknown): string {
  return value === undefined ? '' : typeof value === 'string' ? value : JSON.stringify(value);
}

function controlFor(schema: FieldSchema, isRequired: boolean): Control {
  const choices = schema.enum ?? (schema.type === 'boolean' ? [true, false] : undefined);
  if (choices) {
    const unset = !isRequired && schema.default === undefined && html('option', { value: '' }, 'default');
    return html('select', {}, unset, ...choices.map((choice) => html('option', {}, asText(choice))));
  }
  const typing = {
    placeholder: asText(schema.default) || (isRequired ? 'required' : 'optional'),
    spellcheck: 'false',
    autocapitalize: 'off',
    autocomplete: 'off',
  };
  if (schema['x-complex']) return html('textarea', { ...typing, rows: 3 });
  const range = schema.type === 'integer' && { type: 'number', min: schema.minimum, max: schema.maximum };
  return html('input', { ...typing, ...range });
}

function rowFor(id: string, name: string, schema: FieldSchema, isRequired: boolean): Row {
  const control = controlFor(schema, isRequired);
  control.id = id;
  control.setAttribute('aria-describedby', `${id}-problem ${id}-hint`);
  const note = html('p', { id: `${id}-problem`, class: 'problem', role: 'alert' });
  const hint = html('p', { id: `${id}-hint`, class: 'hint' }, schema.description);
  const element = html('div', { class: 'field' }, html('label', { for: id }, name), control, note, hint);
  return { name, schema, control, note, element };
}

/** Undefined leaves the field to its default. The server does all the checking. */
function typedValue({ control, schema }: Row): unknown {
  // A number control hides what it cannot read, and that must not pass for a field left empty.
  if (control.validity.badInput) return 'not a number';
  const text = control.value.trim();
  if (text === '' || text === asText(schema.default)) return undefined;
  return schema.type === 'string' ? text : parseTypedValue(text);
}

/** A form for any object that a JSON Schema describes. */
export class SchemaForm {
  readonly element: HTMLElement;
  private readonly rows: readonly Row[];

  constructor(prefix: string, { properties = {}, required = [] }: ObjectSchema, initial: Fields = {}) {
    this.rows = Object.entries(properties).map(([name, schema]) =>
      rowFor(`${prefix}-${name}`, name, schema, required.includes(name)),
    );
    this.element = html('div', { class: 'fields' }, ...this.rows.map(({ element }) => element));
    this.write(initial);
  }

  foldUnset(): this {
    const unset = this.rows.filter((row) => typedValue(row) === undefined).map(({ element }) => element);
    const folded = unset.slice(Math.max(0, MOST_ROWS_IN_VIEW - (this.rows.length - unset.length)));
    if (folded.length < 2) return this;
    const summary = html('summary', {}, `${folded.length} more parameters`);
    this.element.append(html('details', {}, summary, html('div', { class: 'fields' }, ...folded)));
    return this;
  }

  write(values: Fields): void {
    for (const { name, schema, control } of this.rows) {
      control.value = asText(values[name] ?? (control instanceof HTMLSelectElement ? schema.default : undefined));
    }
  }

  has(name: string): boolean {
    return this.rows.some((row) => row.name === name);
  }

  read(): Fields {
    return Object.fromEntries(this.rows.map((row) => [row.name, typedValue(row)]).filter(([, v]) => v !== undefined));
  }

  /** Shows the problem at the field at fault and clears any other. Returns that field's control, if it is here. */
  show(problem?: Problem, parts?: Child[]): HTMLElement | undefined {
    const atFault = this.rows.find(({ name }) => name === problem?.field.split(/[.[]/)[0]);
    for (const row of this.rows) markProblem(row.control, row.note, row === atFault ? problem?.message : '', parts);
    return atFault?.control;
  }
}
