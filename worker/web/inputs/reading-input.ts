// The options that say how to read the channel: their form, and buttons that follow the server's hints.

import { splitAtHints } from '../../formats/core/hint.ts';
import { type Axis, fitAxes, parseAxes } from '../../operations/axes.ts';
import { jsonSchemaOf } from '../../operations/json-schema.ts';
import { readingFields } from '../../operations/reading-fields.ts';
import type { Fields } from '../kit/answers.ts';
import { type Child, fill, find, html, onClick } from '../kit/dom.ts';
import { SchemaForm } from './schema-form.ts';

const NAMES = Object.keys(readingFields.shape);

export class ReadingInput {
  readonly form = new SchemaForm('reading', jsonSchemaOf(readingFields, 'input'));
  private readonly onChange: () => void;

  constructor(onChange: () => void) {
    this.onChange = onChange;
    fill(find('div', 'reading'), this.form.element);
    this.form.element.addEventListener('input', onChange);
  }

  /** Sets these options and keeps the others. `layout` and `axes` say the same thing, so one replaces the other. */
  change(options: Fields): void {
    const replaced = (options.layout ?? options.axes) === undefined ? {} : { layout: undefined, axes: undefined };
    this.form.write({ ...this.form.read(), ...replaced, ...options });
    this.onChange();
  }

  /** Names the axes of the complex array. An axis of re and im, which is none of them, keeps its place. */
  nameAxes(axes: readonly Axis[]): void {
    const given = parseAxes((this.form.read().axes ?? []) as string | string[]);
    const part = given.includes('part') ? fitAxes(given, [...axes.keys(), 0]).indexOf('part') : undefined;
    const names: readonly string[] = axes;
    this.change({ axes: (part === undefined ? names : names.toSpliced(part, 0, 'part')).join() });
  }

  /** The message, with a button in place of each hint that is not followed yet. */
  withHints(message: string): Child[] {
    const current = this.form.read();
    return splitAtHints(message, NAMES).map((piece) => {
      if (typeof piece === 'string') return piece;
      const text = [...piece].map(([name, value]) => `${name}=${value}`).join(' ');
      if ([...piece].every(([name, value]) => `${current[name]}` === value)) return html('code', {}, text);
      const button = html('button', { type: 'button', class: 'option', title: 'Read it this way' }, text);
      return onClick(button, () => this.change(Object.fromEntries(piece)));
    });
  }
}
