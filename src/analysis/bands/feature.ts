/** Why a result cannot be given. `cut` means that more of the sweep would have settled it. */
export interface Missing {
  readonly reason: string;
  readonly cut?: boolean;
}

/** A place in the response that marks a band, and how far errors in the trace move it. */
export interface Feature {
  readonly frequencyHz: number;
  /** For each dB of error, independent at the places that locate the feature. */
  readonly hzPerDb: number;
  /** For each unit of error added to the linear magnitude. */
  readonly hzPerLinear: number;
  /** Standard deviation due to the noise seen on the trace. */
  readonly noiseHz: number;
}

export function isMissing<T extends object>(value: T | Missing): value is Missing {
  return 'reason' in value;
}

export function found<T extends object>(value: T | Missing): T | null {
  return isMissing(value) ? null : value;
}
