// An open analyzer of any dialect: taking turns, reconnecting, and giving the set-up back.
import { messageOf, VnaCompareError } from '../../src/network/errors.js';
import type { Term } from '../../src/network/network.js';
import type { Warning } from '../../src/network/warnings.js';
import { hasCode, interrupted, OverdueSweep } from '../transport/failures.js';
import type { Driver, Progress } from './dialect.js';
import { handshake, type Connect, type Connection, type HandshakeOptions } from './handshake.js';
import type { AnalyzerIdentity } from './identity.js';
import { layOut } from './ports.js';
import { record, type Capture, type Impedances } from './record.js';
import { checkRequest, type SweepRequest } from './sweep.js';

export interface VnaOptions extends HandshakeOptions, Impedances {
  /** The analyzer port on each port of the result. Default 1, 2, 3, 4; on a one-path analyzer, 1, 2. */
  readonly wiring?: readonly number[];
  /** Our own calibration will correct the data, so a NanoVNA leaves its own out. */
  readonly wantsRaw?: boolean;
  /** Takes what the operator must hear before the first sweep. Each is said once. */
  readonly onCaution?: (message: string) => void;
}

interface CaptureOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: Progress;
  /** Only these terms; the others are marked unmeasured. */
  readonly terms?: readonly Term[];
  /** In place of the wiring that the analyzer was opened with. */
  readonly wiring?: readonly number[];
}

interface LiveOptions extends CaptureOptions {
  /** Ends the sweeps. */
  readonly signal: AbortSignal;
  /** The next sweep starts when this has returned, or its promise has settled. */
  readonly onSweep: (capture: Capture) => unknown;
}

/** Calls take turns. Each gives the operator's set-up back, and reconnects if the link was lost. */
export interface Analyzer {
  readonly identity: AnalyzerIdentity;
  /** Such as `VXI-11 (inst0) at ena.lab`. */
  readonly link: string;
  readonly ports: number;
  /** It measures only S11 and S21. A capture marks every other term as unmeasured. */
  readonly isOnePath: boolean;
  capture(sweep?: SweepRequest, options?: CaptureOptions): Promise<Capture>;
  /** Sweeps until the signal. Resolves once the set-up is back, with a warning if it is not. */
  live(sweep: SweepRequest, options: LiveOptions): Promise<Warning[]>;
  /** Stops any work, waits until the set-up is back, and releases the instrument. */
  close(): Promise<void>;
}

export async function openVna(connect: Connect, options: VnaOptions = {}): Promise<Analyzer> {
  return new Vna(connect, options, await handshake(connect, options));
}

/** Beyond it, the name of a term no longer has one digit for each port. */
const MAX_PORT = 9;

export class Vna implements Analyzer {
  readonly identity: AnalyzerIdentity;
  readonly link: string;
  readonly ports: number;
  readonly isOnePath: boolean;
  private readonly answer: string;
  private connection: Connection | null;
  private turn: Promise<unknown> = Promise.resolve();
  private readonly closing = new AbortController();
  /** A set-up that could not be put back. The next use must not take what we left for the operator's. */
  private owed: readonly string[] = [];
  private readonly cautions = new Set<string>();

  constructor(
    private readonly connect: Connect,
    private readonly options: VnaOptions,
    connection: Connection,
  ) {
    this.connection = connection;
    this.identity = connection.driver.identity;
    this.link = connection.transport.description;
    this.ports = Math.min(connection.driver.ports ?? 4, MAX_PORT);
    this.isOnePath = connection.driver.isOnePath ?? false;
    this.answer = connection.answer;
  }

  async capture(sweep: SweepRequest = {}, options: CaptureOptions = {}): Promise<Capture> {
    const [capture, warnings] = await this.use(sweep, options, (next) => next());
    return { ...capture, warnings: [...capture.warnings, ...warnings] };
  }

  async live(sweep: SweepRequest, options: LiveOptions): Promise<Warning[]> {
    const sweepOn = async (next: () => Promise<Capture>): Promise<void> => {
      for (;;) await options.onSweep(await next());
    };
    try {
      return (await this.use(sweep, options, sweepOn))[1];
    } catch (error) {
      if (!hasCode(error, 'interrupted')) throw error;
      return this.owed.length > 0 ? [{ code: 'not-restored', message: messageOf(error) }] : [];
    }
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.turn;
    await this.disconnect();
  }

  private use<T>(
    sweep: SweepRequest,
    options: CaptureOptions,
    work: (next: () => Promise<Capture>) => Promise<T>,
  ): Promise<[T, Warning[]]> {
    const result = this.turn.then(async (): Promise<[T, Warning[]]> => {
      checkRequest(sweep);
      const layout = layOut(this, options.wiring ?? this.options.wiring, options.terms);
      const signal = AbortSignal.any([this.closing.signal, options.signal ?? this.closing.signal]);
      if (signal.aborted) throw interrupted();
      const undo: string[] = [];
      let value: T;
      try {
        const [driver, setup] = await this.begin(signal);
        const { ports, names } = layout;
        const { channel = 1, wantsRaw = false } = this.options;
        const sweeper = await driver.arm(setup, {
          request: sweep,
          ports,
          names,
          wantsRaw,
          undo,
          signal,
          caution: (message) => this.caution(message),
        });
        const station = { ...this.options, identity: this.identity, channel };
        value = await work(async () => record(station, layout, await sweeper(options.onProgress)));
      } catch (error) {
        const distrust = this.connection?.driver.distrust;
        if (distrust && !hasCode(error, 'link')) distrust();
        else await this.disconnect();
        const warning = (await this.giveBack(undo, error instanceof OverdueSweep)).at(0);
        if (warning === undefined || !(error instanceof VnaCompareError)) throw error;
        const message = `${error.message} ${warning.message}`;
        throw new VnaCompareError(error.code, message, { cause: error });
      }
      return [value, await this.giveBack(undo)];
    });
    this.turn = result.catch(() => {});
    return result;
  }

  private caution(message: string): void {
    if (!this.cautions.has(message)) this.options.onCaution?.(message);
    this.cautions.add(message);
  }

  private begin(signal: AbortSignal): Promise<[Driver, setup: unknown]> {
    return this.withLink(signal, async (driver) => {
      if (this.owed.length > 0) {
        await driver.restore(this.owed, { signal }).catch((error: unknown) => {
          // A command that is refused must not block every capture.
          if (!hasCode(error, 'instrument')) throw error;
        });
      }
      this.owed = [];
      return [driver, await driver.readSetup({ signal })];
    });
  }

  /** No signal stops this: it is what an interrupted capture waits for. */
  private async giveBack(undo: readonly string[], isSweeping = false): Promise<Warning[]> {
    if (undo.length === 0) return [];
    try {
      await this.withLink(undefined, (driver) => driver.restore(undo, {}));
      return [];
    } catch (error) {
      this.owed = undo;
      await this.disconnect();
      const isBusy = isSweeping && hasCode(error, 'timeout');
      const reason = isBusy ? 'It takes no commands while it sweeps.' : messageOf(error);
      const message = `The analyzer's set-up may not be back as it was, so check its sweep, traces and trigger source. (${reason})`;
      return [{ code: 'not-restored', message }];
    }
  }

  /** For work that is safe to repeat. If a link that was open fails, a new one gets one try. */
  private async withLink<T>(
    signal: AbortSignal | undefined,
    work: (driver: Driver) => Promise<T>,
  ): Promise<T> {
    if (this.connection !== null) {
      try {
        return await work(this.connection.driver);
      } catch (error) {
        if (!hasCode(error, 'link', 'protocol', 'timeout')) throw error;
        await this.disconnect();
      }
    }
    this.connection = await handshake(this.connect, { ...this.options, signal }, this.answer);
    const { driver } = this.connection;
    const { text } = driver.identity;
    if (text === this.identity.text) return work(driver);
    await this.disconnect();
    throw new VnaCompareError(
      'instrument',
      `${this.link}: another instrument answers now: ${text}.`,
    );
  }

  private async disconnect(): Promise<void> {
    await this.connection?.transport.close();
    this.connection = null;
  }
}
