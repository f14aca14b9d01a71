import { VnaCompareError, type ErrorCode } from '../../src/network/errors.js';
import type { Origin } from '../../src/network/origin.js';
import { provenanceOf } from '../../src/network/provenance.js';
import type { Warning } from '../../src/network/warnings.js';
import { Vna, type VnaOptions } from './analyzer.js';
import type { CommandCheck, Progress } from './dialect.js';
import { handshake, type Connect } from './handshake.js';
import type { AnalyzerIdentity } from './identity.js';
import { upTo } from './ports.js';
import type { Segment } from './sweep.js';

export interface Checkup extends Pick<Origin, 'correction' | 'calibration'> {
  readonly link: string;
  readonly identity: AnalyzerIdentity;
  readonly ports: number | null;
  readonly traceLimit: number | null;
  readonly sweep: Segment | null;
  /** What the analyzer applies after its error correction, in words. */
  readonly applied: string | null;
  readonly commands: readonly CommandCheck[];
  /** Why the trial capture failed; null if it worked. */
  readonly error: { readonly code: ErrorCode; readonly message: string } | null;
  readonly warnings: readonly Warning[];
}

/** Tries each command, and then a whole capture. The set-up ends as it began. */
export async function examine(
  connect: Connect,
  options: VnaOptions & { readonly onProgress?: Progress },
): Promise<Checkup> {
  const { signal, onProgress } = options;
  const connection = await handshake(connect, options);
  // An analyzer may serve one client only, so the trial goes on over the same link.
  const analyzer = new Vna(connect, options, connection);
  try {
    const { identity, ports, traceLimit = null } = connection.driver;
    const found = { link: analyzer.link, identity, ports, traceLimit };
    const checks = await connection.driver.checkCommands({ signal });
    try {
      const wiring = upTo(Math.min(4, analyzer.ports));
      const trial = { ...connection.driver.trialSweep, averages: 1 };
      const { network, warnings } = await analyzer.capture(trial, { signal, onProgress, wiring });
      const { correction, calibration } = provenanceOf(network).origin;
      const hz = network.frequenciesHz;
      const sweep = { startHz: hz[0], stopHz: hz[hz.length - 1], points: hz.length };
      const commands = checks.map((check): CommandCheck =>
        check.status === 'untested' ? { ...check, status: 'ok' } : check,
      );
      const applied = provenanceOf(network).onAnalyzer;
      return { ...found, correction, calibration, applied, sweep, commands, error: null, warnings };
    } catch (error) {
      if (!(error instanceof VnaCompareError) || error.code === 'interrupted') throw error;
      return {
        ...found,
        ...{ correction: 'unknown', calibration: null, applied: null, sweep: null, warnings: [] },
        commands: checks,
        error: { code: error.code, message: error.message },
      };
    }
  } finally {
    await analyzer.close();
  }
}
