// Measuring a unit under its serial number.
import { messageOf } from '../../network/errors.js';
import type { TrayRow } from '../protocol.js';
import { post } from './api.js';
import { button, byId, showOutcome, verdictText } from './dom.js';
import {
  clearSerial,
  focusSerial,
  guardAgainstScans,
  listenForScans,
  offerSerial,
  setBusy,
  type TextState,
} from './scanner.js';

const OUTCOME_REASONS = 2;
const OPERATOR_KEY = 'vna-compare operator';
const [operator, notes, photo] = ['operator', 'notes', 'photo'].map((id) =>
  byId<HTMLInputElement>(id),
);

/** The serial number that the operator has been asked about, or has chosen to retest. */
let retest: string | null = null;
let isMeasuring = false;
/** A serial number that came during a sweep, and has not been measured yet. */
let waiting: string | null = null;

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), {
      onerror: reject,
      onload: () => resolve((reader.result as string).split(',')[1]),
    });
    reader.readAsDataURL(file);
  });
}

/** It is shown under the outcome, so that it hides no verdict. */
function prompt(text = '', ...buttons: HTMLElement[]): void {
  byId('prompt').replaceChildren(...(text ? [text, ...buttons] : []));
}

function cancel(): void {
  retest = null;
  clearSerial();
  prompt();
}

/** It only fills the field: the operator must first connect that part again. */
export function offerRetest(
  serial: string,
  question = `Connect ${serial}, and press Enter to measure it again.`,
): void {
  retest = serial;
  offerSerial(serial);
  prompt(
    question,
    button('Retest now', () => void measure(serial, true)),
    button('Cancel', cancel),
  );
  focusSerial();
}

export function showSaved(row: TrayRow): void {
  const reasons = [...row.causes, ...row.doubts.map((doubt) => `Inconclusive: ${doubt}`)];
  const more = reasons.length - OUTCOME_REASONS;
  showOutcome(
    row.verdict ?? '',
    verdictText(row.verdict),
    `${row.serial}, attempt ${row.attempt}: saved.`,
    ...reasons.slice(0, OUTCOME_REASONS),
    ...(more > 0 ? [`${more} more: click the unit in the tray.`] : []),
  );
}

async function measure(serial: string, isRetest: boolean): Promise<void> {
  if (isMeasuring) return;
  const [picture, written] = [photo.files?.[0], notes.value];
  cancel();
  setBusy((isMeasuring = true));
  showOutcome('', '… Measuring', serial);
  try {
    const request = {
      serial,
      operator: operator.value,
      notes: written,
      photo: picture && (await base64Of(picture)),
      onlyIfNew: !isRetest,
    };
    const row = await post<TrayRow | { known: TrayRow } | { isInSteps: true }>(
      'measure',
      JSON.stringify(request),
    );
    if ('known' in row) {
      showOutcome(
        'caution',
        '? Measured before',
        `${row.known.serial}, attempt ${row.known.attempt}: ${verdictText(row.known.verdict)}.`,
      );
      offerRetest(serial, 'Is this a retest? Press Enter again if it is.');
    } else {
      if ('isInSteps' in row) showOutcome('', '… Under way', serial);
      else showSaved(row);
      // What was typed during the sweep is for the next unit.
      if (notes.value === written) notes.value = '';
      if (photo.files?.[0] === picture) photo.value = '';
    }
  } catch (error) {
    showOutcome('error', '! Not recorded', `${serial}: ${messageOf(error)}`);
    offerSerial(serial);
  }
  setBusy((isMeasuring = false));
}

function entered(serial: string, state: TextState): void {
  const skipped = waiting !== null && waiting !== serial ? `${waiting} was not measured. ` : '';
  waiting = state === 'early' ? serial : null;
  if (state !== 'entered') retest = null;
  if (state === 'early')
    return prompt(`${skipped}${serial} is next. Connect it, and press Enter again.`);
  if (state === 'broken')
    return prompt(
      `${skipped}"${serial}" was not scanned or typed in one go. Scan it again, or press Enter if it is right.`,
    );
  void measure(serial, retest === serial);
  prompt(skipped);
}

listenForScans(entered);
for (const field of [operator, notes])
  guardAgainstScans(field, (text) =>
    prompt(
      `"${text}" was scanned into another field, and has been taken out of it. Scan it again.`,
    ),
  );
operator.value = localStorage.getItem(OPERATOR_KEY) ?? '';
operator.oninput = () => localStorage.setItem(OPERATOR_KEY, operator.value);
