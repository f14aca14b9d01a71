/** What the user gave us is wrong: exit status 2. */
const INPUT_CODES = ['usage', 'file', 'format', 'limit', 'plan', 'design', 'data'] as const;

/** The analyzer or the link to it failed: exit status 3. */
type InstrumentCode = 'link' | 'timeout' | 'protocol' | 'locked' | 'instrument' | 'interrupted';

export type ErrorCode = (typeof INPUT_CODES)[number] | InstrumentCode;

/** Every failure that we foresee. The message says where, what, and what to do next. */
export class VnaCompareError extends Error {
  override readonly name = 'VnaCompareError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function exitStatusOf(code: ErrorCode): 2 | 3 {
  return INPUT_CODES.some((input) => input === code) ? 2 : 3;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs some work, and starts the message of any foreseen failure with the place of that work. */
export function inContext<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof VnaCompareError)) throw error;
    throw new VnaCompareError(error.code, `${place}: ${error.message}`, { cause: error });
  }
}

/** Throws the first of these problems of usage that applies. */
export function refuseFirst(
  problems: readonly (readonly [applies: boolean, message: string])[],
): void {
  for (const [applies, message] of problems)
    if (applies) throw new VnaCompareError('usage', message);
}
