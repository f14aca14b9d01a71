// Asking for each connection of a unit, on an analyzer that has fewer ports than the part.
import { messageOf } from '../../network/errors.js';
import type { ConnectionAnswer, ConnectionPrompt, TrayRow } from '../protocol.js';
import { post } from './api.js';
import { button, byId, element, setHidden, showOutcome } from './dom.js';
import { focusSerial } from './scanner.js';
import { showSaved } from './station.js';

let shownId: string | undefined;

async function send(
  { id, serial }: ConnectionPrompt,
  answer: ConnectionAnswer,
  row: HTMLFieldSetElement,
): Promise<void> {
  row.disabled = true;
  showOutcome('', answer === 'measure' ? '… Measuring' : '…', serial);
  try {
    const saved = await post<TrayRow | null>('connection', JSON.stringify({ id, answer }));
    if (saved) showSaved(saved);
    else if (answer === 'cancel')
      showOutcome('caution', '? Not recorded', `${serial} was cancelled.`);
    else showOutcome('', '… Under way', serial);
  } catch (error) {
    showOutcome('error', '! Not recorded', `${serial}: ${messageOf(error)}`);
    row.disabled = false;
    row.querySelector('button')?.focus();
  }
}

/** The first button has the focus, so Enter measures, and a scan's Enter does not. */
export function showConnection(prompt: ConnectionPrompt | undefined): void {
  if (prompt?.id === shownId) return;
  shownId = prompt?.id;
  setHidden('connection', !prompt);
  if (!prompt) return focusSerial();
  const row = element('fieldset', { className: 'row' });
  const choice = (text: string, answer: ConnectionAnswer): HTMLElement =>
    button(text, () => void send(prompt, answer, row));
  const measure = choice('Measure connection', 'measure');
  row.append(
    measure,
    choice('Skip', 'skip'),
    choice('Finish', 'finish'),
    choice('Cancel unit', 'cancel'),
  );
  byId('connection').replaceChildren(
    element('b', {}, `${prompt.serial}: ${prompt.title}`),
    element('ul', {}, ...prompt.instructions.map((text) => element('li', {}, text))),
    ...prompt.cautions.map((text) => element('p', {}, `⚠ ${text}`)),
    row,
  );
  measure.focus({ preventScroll: true });
}
