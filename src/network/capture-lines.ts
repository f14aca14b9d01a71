// The header lines of our own captures: the analyzer's settings, and whose sweep it is.

/** Undefined where the header does not give one. */
export interface Settings {
  readonly ifBandwidthHz?: number;
  readonly averages?: number;
}

export function readSettings(lines: readonly string[]): Settings {
  const stated = (key: string): number | undefined =>
    parseFloat(lines.find((line) => line.startsWith(key))?.slice(key.length) ?? '') || undefined;
  return { ifBandwidthHz: stated('IF bandwidth:'), averages: stated('Averages:') };
}

const SETTING =
  /^(Capture format|Channel|Sweep|IF bandwidth|Power|Averages|System imp\w+|Not \w+ by the analyzer|Warning):/;

export function isSettingLine(line: string): boolean {
  return SETTING.test(line);
}

export interface SavedAttempt {
  readonly serial: string;
  /** Counted from 1. */
  readonly attempt: number;
}

export function attemptLine({ serial, attempt }: SavedAttempt): string {
  // JSON in plain ASCII survives every reader and code page.
  const quoted = JSON.stringify(serial).replace(
    /[^!-~]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `Unit: ${quoted}, attempt ${attempt}`;
}

const ATTEMPT = /^\s*Unit: ("(?:[ !#-[\]-~]|\\["\\bfnrt]|\\u[0-9a-f]{4})*"), attempt (\d+)\s*$/;

export function readAttempt(lines: readonly string[]): SavedAttempt | null {
  const match = lines.map((line) => ATTEMPT.exec(line)).findLast(Boolean);
  return match ? { serial: JSON.parse(match[1]) as string, attempt: Number(match[2]) } : null;
}
