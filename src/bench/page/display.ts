// The buttons above the panels, and the page that chooses panels, traces and scales.
import { allTerms, parseTerm, termName } from '../../network/network.js';
import type { Range } from '../../report/drawing/scale.js';
import { marksKey } from '../../report/figures/marks.js';
import { FORMS, isForReflections, titleOf, type FormName } from '../../report/figures/terms.js';
import type { View } from '../protocol.js';
import { legendEntry } from './charts.js';
import {
  button,
  byId,
  checkbox,
  element,
  replaceIfChanged,
  setList,
  setOptions,
  setPressed,
  tableRow,
  fieldText,
} from './dom.js';
import { resetView, setXRange, setYRange, ZOOM_STEP, zoomed } from './gestures.js';
import type { Shown } from './graphs.js';
import { moveMarker } from './markers.js';
import { redraw, screen } from './state.js';

const FREQUENCY_AXIS = { over: 'frequency' } as const;
let axisHz: Range = [0, 1];

function switchOf(key: string, label: string): HTMLElement {
  return checkbox(label, !screen.hidden.has(key), (isOn) => {
    screen.hidden[isOn ? 'delete' : 'add'](key);
    redraw();
  });
}

function zoomButtons({ comparison }: View): HTMLElement[] {
  const bands = comparison.bands.map(({ designHz }, i) =>
    button(`Band ${i + 1}`, () => {
      setXRange(FREQUENCY_AXIS, [0.75 * designHz, 1.25 * designHz]);
      redraw();
    }),
  );
  return [button('All', resetView), ...bands];
}

/** About the active marker if that is in view, and otherwise about the middle. */
function zoomBy(factor: number): void {
  const marker = screen.markers.find(
    ({ number, x, isTime }) =>
      number === screen.activeMarker && !isTime && x > axisHz[0] && x < axisHz[1],
  );
  setXRange(FREQUENCY_AXIS, zoomed(axisHz, marker?.x ?? (axisHz[0] + axisHz[1]) / 2, factor));
  redraw();
}

function panelRow({ name, title, over, terms }: Shown['graphs'][number]): HTMLElement {
  const added = screen.added.findIndex((choice) => choice.name === name);
  const label = added < 0 ? title : `${title} of ${terms[0].replaceAll('|', '')}`;
  const ends = ['Bottom', 'Top'].map((end) =>
    element('input', { ariaLabel: `${end} of ${label}`, inputMode: 'decimal' }),
  );
  for (const input of ends) {
    input.onchange = () => {
      const [bottom, top] = ends.map(({ value, placeholder }) =>
        Number((value || placeholder).replace('−', '-').replace(',', '.')),
      );
      if (ends.every(({ value }) => value === '')) screen.yRanges.delete(name);
      else setYRange(name, [bottom, top]);
      redraw();
    };
  }
  const remove = (): void => (screen.added.splice(added, 1), redraw());
  return tableRow('td', [
    switchOf(name, label),
    ...(over === 'smith' ? ['', ''] : ends),
    added < 0 ? '' : button('×', remove, `Remove ${label}`),
  ]);
}

function showPanels({ graphs }: Shown): void {
  replaceIfChanged(
    'panels',
    graphs.map(({ name, title }) => [name, title]),
    () => [tableRow('th', ['Shown', 'Bottom', 'Top', '']), ...graphs.map(panelRow)],
  );
  graphs.forEach(({ name, yRange }, r) => {
    byId('panels')
      .children[r + 1].querySelectorAll<HTMLInputElement>('input:not([type])')
      .forEach((input, k) => {
        input.placeholder = String(Number(yRange[k].toPrecision(4)));
        const isTyping = input.closest('tr')?.contains(document.activeElement);
        if (!isTyping) input.value = screen.yRanges.has(name) ? input.placeholder : '';
      });
  });
}

export function showDisplay(shown: Shown, lead: View): void {
  const { bands, alignment, sweep } = lead.comparison;
  axisHz = shown.graphs.find(({ over }) => over !== 'time')?.xRange ?? axisHz;
  replaceIfChanged(
    'zooms',
    bands.map(({ designHz }) => designHz),
    () => {
      // Another plan is another part, whose frequencies may lie anywhere.
      [screen.markers, screen.xRange] = [[], undefined];
      moveMarker(bands.at(0)?.designHz ?? (sweep.startHz + sweep.stopHz) / 2, false, 1);
      queueMicrotask(redraw);
      return zoomButtons(lead);
    },
  );
  setPressed('memory', screen.memory !== null);
  setPressed('less-memory', screen.lessMemory);
  byId<HTMLButtonElement>('less-memory').disabled = screen.memory === null;
  if (byId('display').hidden) return;

  showPanels(shown);
  const labels = [...new Set(shown.graphs.flatMap(({ terms }) => terms))];
  replaceIfChanged('toggles', [labels, shown.model], () => [
    ...labels.map((label) => switchOf(label, label)),
    ...(shown.model < 0 ? [] : [switchOf('model', 'Model')]),
  ]);
  const key = marksKey(shown.plot);
  replaceIfChanged('key', key, () =>
    key.map((item) => element('span', {}, ...legendEntry(item), ' ')),
  );
  const terms = allTerms(alignment.ports.length).filter(
    ([row, column]) => row === column || !isForReflections(fieldText('form') as FormName),
  );
  setOptions(
    'term',
    terms.map((term) => [termName(...term), termName(...term)]),
  );
  setList('not-drawn', shown.notDrawn);
}

function addPanel(): void {
  const [form, term] = [fieldText('form') as FormName, parseTerm(fieldText('term'))];
  const name = `${form}-${fieldText('term')}`;
  if (term && !screen.added.some((choice) => choice.name === name))
    screen.added.push({ form, terms: [term], name });
  screen.hidden.delete(name);
  redraw();
}

setOptions(
  'form',
  (Object.keys(FORMS) as FormName[]).map((form) => [form, titleOf(form)]),
);
byId('form').onchange = redraw;
byId('add-panel').onclick = addPanel;
byId('zoom-in').onclick = () => zoomBy(ZOOM_STEP);
byId('zoom-out').onclick = () => zoomBy(1 / ZOOM_STEP);
byId('memory').onclick = () => {
  [screen.memory, screen.lessMemory] = [screen.memory ? null : screen.lead, false];
  redraw();
};
byId('less-memory').onclick = () => {
  screen.lessMemory = !screen.lessMemory;
  screen.yRanges.clear();
  redraw();
};
