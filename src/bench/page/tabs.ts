// The pages of the side bar.
import { button, byId, setHidden } from './dom.js';

const PAGES = [...document.querySelectorAll<HTMLElement>('[data-tab]')];

export function showTab(id: string): void {
  for (const page of PAGES) {
    page.hidden = page.id !== id;
    byId(`tab-${page.id}`).ariaPressed = String(page.id === id);
  }
}

export function offerTab(id: string, isOffered: boolean): void {
  setHidden(`tab-${id}`, !isOffered);
}

byId('tabs').append(
  ...PAGES.map(({ id, dataset }) =>
    Object.assign(
      button(dataset.tab ?? '', () => showTab(id)),
      { id: `tab-${id}` },
    ),
  ),
);
