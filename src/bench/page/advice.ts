// The diagnosis of the leading trace.
import { messageOf } from '../../network/errors.js';
import type { Advice } from '../protocol.js';
import { post } from './api.js';
import { byId, element, setOptions, fieldText } from './dom.js';
import { screen } from './state.js';

/** Each is a query, and a name. */
export function offerReferences(references: readonly (readonly [string, string])[]): void {
  setOptions('reference', [['', 'None'], ...references]);
}

async function diagnose(): Promise<void> {
  const [advice, start] = [byId('advice'), byId<HTMLButtonElement>('diagnose')];
  const reference =
    fieldText('reference') && `&reference=${encodeURIComponent(fieldText('reference'))}`;
  const subject = `Of ${screen.leadQuery ? screen.lead?.name : `the sweep at ${new Date().toLocaleTimeString()}`}`;
  start.disabled = true;
  advice.replaceChildren('… Diagnosing');
  try {
    const { sections } = await post<Advice>(`diagnose?${screen.leadQuery}${reference}`, '');
    advice.replaceChildren(
      element('p', {}, `${subject}:`),
      ...sections.flatMap(({ heading, items }) => [
        element('h2', {}, heading),
        element('ul', {}, ...items.map((item) => element('li', {}, item))),
      ]),
    );
  } catch (error) {
    advice.replaceChildren(element('p', { className: 'error' }, messageOf(error)));
  }
  start.disabled = false;
}

byId('diagnose').onclick = () => void diagnose();
