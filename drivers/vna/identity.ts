/** The reply to `*IDN?`. */
export interface AnalyzerIdentity {
  readonly text: string;
  readonly maker: string;
  readonly model: string;
  readonly serial: string;
  readonly firmware: string;
  readonly simulated: boolean;
}

export function parseIdentity(text: string): AnalyzerIdentity {
  const [maker = '', model = '', serial = '', firmware = ''] = text.split(',').map((f) => f.trim());
  return { text, maker, model, serial, firmware, simulated: /\bsimulated\b/i.test(text) };
}

/** Whether a version such as `0.4.5-4-g96e7efe` comes before another. One with no numbers does. */
export function isOlderThan(version: string, other: readonly number[]): boolean {
  const own = /\d+(\.\d+)*/.exec(version)?.[0].split('.').map(Number) ?? [];
  return (other.map((part, k) => (own.at(k) ?? 0) - part).find(Boolean) ?? 0) < 0;
}
