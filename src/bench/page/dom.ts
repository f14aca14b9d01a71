import type { Verdict } from '../../acceptance/check.js';

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Strings become text nodes, so nothing that a user typed is ever read as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** Leaves the node alone if nothing changed, or a screen reader would announce every sweep. */
export function setText(id: string, text: string): void {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

export function setList(id: string, items: readonly string[]): void {
  if (byId(id).textContent !== items.join(''))
    byId(id).replaceChildren(...items.map((item) => element('li', {}, item)));
}

export function checkbox(
  label: string,
  checked: boolean,
  onChange: (checked: boolean) => void,
): HTMLElement {
  const input = element('input', {
    type: 'checkbox',
    checked,
    onchange: () => onChange(input.checked),
  });
  return element('label', {}, input, label);
}

/** A sign and a word, so that colour is never alone. */
export function verdictText(verdict: Verdict | null): string {
  const signs = { pass: '✓', fail: '✗', inconclusive: '?', error: '!' };
  return verdict === null ? 'No verdict' : `${signs[verdict]}\u00a0${verdict.toUpperCase()}`;
}

export function showOutcome(tone: string, headline: string, ...lines: string[]): void {
  byId('outcome').className = tone;
  byId('outcome').replaceChildren(element('b', {}, headline), lines.join('\n'));
}

export function button(text: string, onclick: () => void, ariaLabel?: string): HTMLElement {
  return element('button', { onclick, type: 'button', ...(ariaLabel && { ariaLabel }) }, text);
}

export function tableRow(
  tag: 'th' | 'td',
  cells: readonly (Node | string)[],
  className = '',
): HTMLElement {
  return element(
    'tr',
    { className },
    ...cells.map((cell) => element(cell === '' ? 'td' : tag, {}, cell)),
  );
}

/** Keeps the choice if it is still there. */
export function setOptions(
  id: string,
  options: readonly (readonly [value: string, text: string])[],
): void {
  const select = byId<HTMLSelectElement>(id);
  const { value } = select;
  replaceIfChanged(id, options, () =>
    options.map(([own, text]) => element('option', { value: own, selected: own === value }, text)),
  );
}

const shownKeys = new Map<string, string>();

/** Nodes that stay keep their focus, and cost no layout. */
export function replaceIfChanged(
  id: string,
  content: unknown,
  nodes: () => (Node | string)[],
): void {
  const key = JSON.stringify(content);
  if (shownKeys.get(id) === key) return;
  shownKeys.set(id, key);
  byId(id).replaceChildren(...nodes());
}

export function setPressed(id: string, isPressed: boolean): void {
  if (isPressed !== (byId(id).ariaPressed === 'true')) byId(id).ariaPressed = String(isPressed);
}

export function isPressed(id: string): boolean {
  return byId(id).ariaPressed === 'true';
}

export function setHidden(id: string, isHidden: boolean): void {
  if (byId(id).hidden !== isHidden) byId(id).hidden = isHidden;
}

export function fieldText(id: string): string {
  return byId<HTMLInputElement>(id).value;
}
