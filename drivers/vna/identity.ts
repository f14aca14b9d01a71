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
