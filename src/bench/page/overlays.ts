// Units and dropped parts that are laid over the leading trace.
import type { View } from '../protocol.js';
import { attempt, get } from './api.js';
import { element } from './dom.js';
import { redraw, screen } from './state.js';

export async function overlay(query: string, name: string): Promise<void> {
  screen.overlays.set(query, { ...(await get<View>(`overlay?${query}`)), name });
}

export function overlaySwitch(query: string, name: string): HTMLElement {
  const change = async (): Promise<void> => {
    if (input.checked) await overlay(query, name);
    if (!input.checked) screen.overlays.delete(query);
    redraw();
  };
  const input = element('input', {
    type: 'checkbox',
    checked: screen.overlays.has(query),
    ariaLabel: `Plot ${name}`,
    onchange: () => attempt(change()),
  });
  return input;
}

/** After a change of the plan or the files. One that can no longer be shown is dropped. */
export async function refreshOverlays(): Promise<void> {
  await Promise.all(
    [...screen.overlays].map(([query, { name }]) =>
      overlay(query, name).catch(() => screen.overlays.delete(query)),
    ),
  );
}
