/** A string becomes a text node, never markup. */
export type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | undefined>>;

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

function build<T extends Element>(element: T, attributes: Attributes, children: Child[]): T {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) element.setAttribute(name, `${value}`);
  fill(element, ...children);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return build(document.createElement(tag), attributes, children);
}

export function svg(tag: keyof SVGElementTagNameMap, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function find<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, id: string): HTMLElementTagNameMap[Tag] {
  const element = document.querySelector<HTMLElementTagNameMap[Tag]>(`${tag}#${id}`);
  if (!element) throw new Error(`The page has no ${tag}#${id}.`);
  return element;
}

export function onSubmit(form: HTMLFormElement, handle: () => void): void {
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    handle();
  });
}

export function onClick(button: HTMLElement, handle: () => void): HTMLElement {
  button.addEventListener('click', handle);
  return button;
}

/** For a change that replaces controls: the one that takes the place of the focused one has its id. */
export function keepingFocus(change: () => void): void {
  const id = document.activeElement?.id;
  change();
  if (id && document.activeElement?.id !== id) document.getElementById(id)?.focus();
}

/** Shows a message at a control, or clears it. `parts` are the message with its buttons. */
export function markProblem(control: HTMLElement, note: HTMLElement, message = '', parts: Child[] = [message]): void {
  control.ariaInvalid = message ? 'true' : null;
  fill(note, ...(message ? parts : []));
  if (message) control.closest('details')?.setAttribute('open', '');
}
