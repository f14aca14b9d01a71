// What an analyzer does to its data after error correction, and how a capture's header records it.
import { appliedLines, type AnalyzerCorrection } from '../../src/network/applied.js';
import type { Warning } from '../../src/network/warnings.js';

/** In words if it is in the data, false if it is not, and null if the analyzer cannot be asked. */
export type Finding = string | false | null;

/** A step is left out where the analyzer has none before the data that we read. The header then does not name it. */
export interface Processing {
  readonly extension?: Finding;
  readonly fixture?: Finding;
  readonly conversion?: Finding;
  readonly interpolation?: Finding;
  /** A gate belongs to one trace, so it is never left in the data. */
  readonly gating?: false | null;
  /** Of each port of the result, where a conversion has replaced the system impedance. */
  readonly convertedOhms?: readonly number[];
}

export const INTERPOLATED = 'the calibration was made with another sweep';

const KINDS = {
  extension: 'analyzer port extension',
  fixture: 'analyzer fixture',
  conversion: 'analyzer impedance conversion',
  interpolation: 'analyzer interpolation',
} as const satisfies Record<string, AnalyzerCorrection>;

export function conversionTo(
  ohms: readonly number[],
): Pick<Processing, 'conversion' | 'convertedOhms'> {
  return {
    conversion: `to ${[...new Set(ohms)].length === 1 ? ohms[0] : ohms.join(', ')} ohm`,
    convertedOhms: ohms,
  };
}

export function processingLines(processing: Processing): string[] {
  const findings = Object.entries(KINDS).map(([key, kind]) => ({
    kind,
    name: kind.replace('analyzer ', ''),
    finding: processing[key as keyof typeof KINDS],
  }));
  const listed = (label: string, wanted: false | null): string[] => {
    const names = [...findings, { name: 'gating', finding: processing.gating }]
      .filter(({ finding }) => finding === wanted)
      .map(({ name }) => name);
    return names.length > 0 ? [`${label} by the analyzer: ${names.join(', ')}`] : [];
  };
  return findings.reduce(
    (lines, { kind, finding }) =>
      finding ? [...lines, ...appliedLines(lines, kind, finding)] : lines,
    [...listed('Not applied', false), ...listed('Not reported', null)],
  );
}

export function fixtureWarnings({ fixture }: Processing): Warning[] {
  const message = `The analyzer has changed the data: ${fixture}. The file holds the part as seen through that, and its header says so.`;
  return fixture ? [{ code: 'analyzer-fixture', message }] : [];
}

/** For a setting of the operator's that a capture keeps out of its data. */
export function leftOut(what: string): Warning {
  const message = `The analyzer's ${what} was left out of the data. To move the reference plane, give the plan a portExtension or a fixture.`;
  return { code: 'left-out', message };
}
