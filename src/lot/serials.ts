// Serial numbers: when two are the same, and what file name one gets.
import { createHash } from 'node:crypto';
import { VnaCompareError } from '../network/errors.js';

const MAX_SERIAL_LENGTH = 200;
const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

/** Equal for two spellings of one serial number. A scanner or a script may put spaces or control codes around it. */
export function serialKey(serial: string): string {
  const letters = [...serial.normalize('NFC').toLowerCase()];
  const isInk = (letter: string): boolean => !/[\s\p{Cc}\p{Cf}]/u.test(letter);
  return letters.slice(letters.findIndex(isInk), letters.findLastIndex(isInk) + 1).join('');
}

export function checkSerial(serial: string): void {
  if (serial.length > MAX_SERIAL_LENGTH || serialKey(serial) === '') {
    throw new VnaCompareError(
      'usage',
      `A serial number needs 1 to ${MAX_SERIAL_LENGTH} characters.`,
    );
  }
}

export function plainStem(text: string): string {
  return text.replace(/[^\w-]+|^-/g, '_').slice(0, 60);
}

/** A file name for any text. Text that had to be changed gets a hash, so that two never meet. */
export function safeStem(text: string): string {
  const stem = plainStem(text);
  if (stem === text && stem !== '' && !RESERVED_ON_WINDOWS.test(stem)) return stem;
  return `${stem}-${createHash('sha256').update(text).digest('hex').slice(0, 8)}`;
}
