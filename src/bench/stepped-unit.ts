// A unit that is measured in several connections, with the page asking for each.
import { randomUUID } from 'node:crypto';
import path from 'node:path';
import type { PairFile } from '../formats/sets/readings.js';
import type { Capture } from '../io/analyzer.js';
import {
  connectionsFor,
  joinConnections,
  pairOf,
  requireFit,
  unmovedWarnings,
  type PartConnection,
  type PartOnAnalyzer,
} from '../io/connections.js';
import { saveNetwork } from '../io/networks.js';
import { connectionStem } from '../lot/connection-files.js';
import { VnaCompareError } from '../network/errors.js';
import { distinctWarnings, doubtOf, type Warning } from '../network/warnings.js';
import type { Live } from './live.js';
import type { ConnectionAnswer, TrayRow } from './protocol.js';

interface UnitUnderWay {
  readonly serial: string;
  readonly part: PartOnAnalyzer;
  readonly stem: string;
  readonly save: (capture: Capture) => Promise<TrayRow>;
  readonly pairs: PairFile[];
  readonly warnings: Warning[];
  /** The first is the one that is asked for. */
  readonly left: PartConnection[];
}

/** One unit at a time. It waits here, so a page that is reloaded goes on with it. */
export class SteppedUnits {
  private unit: UnitUnderWay | null = null;

  constructor(private readonly live: Live | null) {}

  /** False if the analyzer takes the part in one connection. `save` gets the whole part. */
  begin(folder: string, serial: string, save: UnitUnderWay['save']): boolean {
    const part = this.live?.partInSteps();
    if (!part) return false;
    if (this.unit) {
      throw new VnaCompareError(
        'usage',
        `${this.unit.serial} is still being measured. Finish or cancel it first. Nothing was saved for this one.`,
      );
    }
    const [stem, left] = [connectionStem(folder, serial), connectionsFor(part)];
    this.ask({ serial, part, stem, save, pairs: [], warnings: [], left });
    return true;
  }

  /** The unit's row once it is saved. After a sweep that fails, the same connection is still asked for. */
  async answer(id: string, answer: ConnectionAnswer): Promise<TrayRow | null> {
    const { unit, live } = this;
    // A second click, or another page, must not answer for a connection that nobody has made yet.
    if (!unit || live?.state.connection?.id !== id || live.isMeasuring)
      throw new VnaCompareError('usage', 'That connection is not being asked for any more.');
    if (answer === 'cancel') return this.ask(null);
    if (answer === 'measure') keep(unit, await live.measure());
    // Data that cannot be corrected or joined ends the unit, as no later connection would mend it.
    let rest: UnitUnderWay | null = null;
    try {
      if (unit.pairs.length === 1) requireFit(unit.pairs[0], unit.part.calibration);
      if (answer !== 'finish' && unit.left.length > 1) rest = { ...unit, left: unit.left.slice(1) };
      return rest ? null : unit.save(joinConnections(unit.pairs, unit.part, unit.warnings));
    } finally {
      this.ask(rest);
    }
  }

  private ask(unit: UnitUnderWay | null): null {
    this.unit = unit;
    if (unit === null) {
      this.live?.askFor(null);
      return null;
    }
    const [connection] = unit.left;
    const { title, instructions } = connection;
    const cautions = distinctWarnings(unit.warnings.filter(doubtOf)).map(({ message }) => message);
    const prompt = { id: randomUUID(), serial: unit.serial, title, instructions, cautions };
    this.live?.askFor({ connection, prompt });
    return null;
  }
}

/** The raw data is on the disk before anything is made of it. */
function keep(unit: UnitUnderWay, { network, warnings }: Capture): void {
  const [connection] = unit.left;
  const file = unit.stem + connection.fileEnding;
  const pair = pairOf(path.basename(file), connection, network);
  saveNetwork(file, pair.network, { replace: false });
  unit.warnings.push(...warnings, ...unmovedWarnings(unit.pairs.at(-1), pair));
  unit.pairs.push(pair);
}
