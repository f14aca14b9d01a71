// The serial number's field. A scanner is a fast keyboard that ends with Enter, and it types whatever the page is doing.
import { byId } from './dom.js';

/** No scanner leaves so long between two keys, and no hand presses Enter twice so quickly. */
const BURST_MS = 350;

/** Text that has lain so long without an Enter is no part of what comes next. */
const ABANDONED_MS = 3000;

const serial = byId<HTMLInputElement>('serial');

/**
 * What is known of the text: it is `whole`; it began `early`, during a sweep; it may be `broken`, as a scan that lost
 * its start is; or it is `entered`, so that Enter now confirms it and a new key replaces it.
 */
export type TextState = 'whole' | 'early' | 'broken' | 'entered';

let state: TextState = 'whole';
let isBusy = false;
/** When a key last came that may belong to the scan under way. One may have come just before the page did. */
let lastKeyMs = performance.now();
let lastEnterMs = -Infinity;
let onEnter: (text: string, state: TextState) => void = () => undefined;

function isTextField(target: EventTarget | null): target is HTMLElement {
  return (
    target instanceof HTMLTextAreaElement ||
    (target instanceof HTMLInputElement && ['text', 'search'].includes(target.type))
  );
}

/** It leaves another text field alone. */
export function focusSerial(): void {
  if (!isTextField(document.activeElement) && serial.offsetParent)
    serial.focus({ preventScroll: true });
}

/** As if it had been entered once. It never replaces a scan that is under way. */
export function offerSerial(text: string): void {
  if (serial.value !== '' && state !== 'entered') return;
  [serial.value, state] = [text, 'entered'];
  serial.select();
}

export function clearSerial(): void {
  [serial.value, state] = ['', 'whole'];
}

export function setBusy(is: boolean): void {
  isBusy = is;
}

export function listenForScans(listener: typeof onEnter): void {
  onEnter = listener;
}

function enter(): void {
  const was = isBusy && state !== 'broken' ? 'early' : state;
  if (serial.value.trim() === '') return;
  state = 'entered';
  serial.select();
  onEnter(serial.value.trim(), was);
}

/** How long before the present key the last one came. */
let pauseMs = BURST_MS;

serial.addEventListener('beforeinput', ({ inputType }) => {
  const { selectionStart, selectionEnd, value } = serial;
  const isInBurst = pauseMs < BURST_MS;
  if (!inputType.startsWith('insert')) {
    if (state === 'entered') state = 'broken';
  } else if (selectionStart === 0 && selectionEnd === value.length) {
    state = isInBurst ? 'broken' : isBusy ? 'early' : 'whole';
  } else if (
    state === 'entered' ||
    pauseMs > ABANDONED_MS ||
    (isInBurst && selectionEnd !== value.length)
  ) {
    state = 'broken';
  }
});

/** A scan has gone on in another field, so what is here is not all of it. */
function strayed(): void {
  if (serial.value !== '' && state !== 'entered') state = 'broken';
}

function onEnterKey(event: KeyboardEvent, isElsewhere: boolean): void {
  const { target, timeStamp } = event;
  const isInBurst = pauseMs < BURST_MS;
  // Some scanners end with CR and LF, which come as two.
  const isRepeat = event.repeat || (!isInBurst && timeStamp - lastEnterMs < BURST_MS);
  const isOurs =
    !isElsewhere && (target === serial || target === document.body || isInBurst || isRepeat);
  [lastKeyMs, lastEnterMs] = [-Infinity, isOurs || isInBurst ? timeStamp : -Infinity];
  if (isElsewhere && isInBurst) strayed();
  if (!isOurs || !serial.offsetParent) return;
  event.preventDefault();
  if (!isRepeat) enter();
}

function onCharacter({ target, timeStamp }: KeyboardEvent, isElsewhere: boolean): void {
  lastKeyMs = timeStamp;
  if (isElsewhere && pauseMs < BURST_MS) strayed();
  if (isElsewhere || target === serial || !serial.offsetParent) return;
  serial.focus({ preventScroll: true });
  if (state === 'entered') serial.select();
  else serial.setSelectionRange(serial.value.length, serial.value.length);
}

document.addEventListener(
  'keydown',
  (event) => {
    const { key, target } = event;
    pauseMs = event.timeStamp - lastKeyMs;
    // AltGr, which a scanner uses for some signs, comes as Ctrl and Alt together.
    if (event.metaKey || event.ctrlKey !== event.altKey) return;
    const isElsewhere = isTextField(target) && target !== serial;
    const pressesButton = key === ' ' && pauseMs >= BURST_MS && !isTextField(target);
    if (key === 'Enter') onEnterKey(event, isElsewhere);
    else if ([...key].length === 1 && !pressesButton) onCharacter(event, isElsewhere);
  },
  true,
);
// Text that is pasted, or comes from a tablet's keyboard, has no key of its own.
document.addEventListener('keyup', () => (pauseMs = BURST_MS));

// Keys that came before the window had the focus went to another program.
window.addEventListener('focus', () => (lastKeyMs = performance.now() - BURST_MS / 2));

// After a click, the next Enter is for the serial number too, and not for the button.
document.addEventListener('click', (event) => {
  const isMouse = event.pointerType === 'mouse';
  if (
    isMouse &&
    !(event.target instanceof HTMLSelectElement || event.target instanceof HTMLOptionElement) &&
    getSelection()?.isCollapsed
  )
    focusSerial();
});

byId('measure').onsubmit = (event) => {
  event.preventDefault();
  // A click on the button can come in the middle of a scan.
  if (performance.now() - lastKeyMs > BURST_MS) enter();
};

/** No hand types so fast for so many keys. */
const SCAN = { keyMs: 55, leastKeys: 3 };

/** Enter leaves the field. A scan that lands behind what was typed there is taken out again, and reported. */
export function guardAgainstScans(field: HTMLInputElement, onScan: (text: string) => void): void {
  let [before, startMs, lastMs] = ['', 0, -Infinity];
  field.onkeydown = (event) => {
    const { key, timeStamp } = event;
    if (timeStamp - lastMs > BURST_MS) [before, startMs] = [field.value, timeStamp];
    lastMs = timeStamp;
    if (key !== 'Enter') return;
    event.preventDefault();
    const added =
      before !== '' && field.value.startsWith(before) ? field.value.slice(before.length) : '';
    if (added.length >= SCAN.leastKeys && timeStamp - startMs < SCAN.keyMs * added.length) {
      field.value = before;
      field.dispatchEvent(new Event('input'));
      onScan(added);
    }
    field.blur();
    focusSerial();
  };
}
