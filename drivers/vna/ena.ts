import { messageOf, VnaCompareError } from '../../src/network/errors.js';
import type { Warning } from '../../src/network/warnings.js';
import type { Term } from '../../src/network/network.js';
import { interrupted, ScpiSession, type SessionOptions } from '../scpi/session.js';
import type { Transport } from '../transport/transport.js';
import { readCapabilities, type Capabilities } from './capabilities.js';
import { checkDialect, parseIdentity, type Identity } from './identity.js';
import { arm, measure, type Progress, type Run } from './measure.js';
import { layOut, record, type Capture, type Impedances } from './record.js';
import { readSetup } from './setup.js';
import { checkRequest, type SweepRequest } from './sweep.js';

export interface EnaOptions extends SessionOptions, Impedances {
  /** Stops the opening only. */
  readonly signal?: AbortSignal;
  /** Default 1. */
  readonly channel?: number;
  /** The analyzer port on each port of the result. Default 1, 2, 3, 4. */
  readonly wiring?: readonly number[];
}

export interface CaptureOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: Progress;
  /** Only these terms; the others are marked unmeasured. */
  readonly terms?: readonly Term[];
  /** In place of the wiring that the analyzer was opened with. */
  readonly wiring?: readonly number[];
}

export interface LiveOptions extends CaptureOptions {
  /** Ends the sweeps. */
  readonly signal: AbortSignal;
  /** The next sweep starts when this has returned, or its promise has settled. */
  readonly onSweep: (capture: Capture) => unknown;
}

/** Calls take turns. Each gives the operator's set-up back, and reconnects if the link was lost. */
export interface Analyzer {
  readonly identity: Identity;
  /** Such as `VXI-11 (inst0) at ena.lab`. */
  readonly link: string;
  readonly ports: number;
  capture(sweep?: SweepRequest, options?: CaptureOptions): Promise<Capture>;
  /** Sweeps until the signal. Resolves once the set-up is back, with a warning if it is not. */
  live(sweep: SweepRequest, options: LiveOptions): Promise<Warning[]>;
  /** Stops any work, waits until the set-up is back, and releases the instrument. */
  close(): Promise<void>;
}

export type Connect = (signal?: AbortSignal) => Promise<Transport>;

interface Connection {
  readonly scpi: ScpiSession;
  readonly identity: Identity;
  readonly can: Capabilities;
}

async function handshake(connect: Connect, options: EnaOptions): Promise<Connection> {
  const { signal } = options;
  const scpi = new ScpiSession(await connect(signal), options);
  try {
    const identity = parseIdentity(await scpi.identify({ signal }));
    checkDialect(identity);
    return { scpi, identity, can: await readCapabilities(scpi, { signal }) };
  } catch (error) {
    await scpi.transport.close();
    throw error;
  }
}

export async function openEna(connect: Connect, options: EnaOptions = {}): Promise<Analyzer> {
  return new Ena(connect, options, await handshake(connect, options));
}

function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof VnaCompareError && codes.includes(error.code);
}

class Ena implements Analyzer {
  readonly identity: Identity;
  readonly link: string;
  readonly ports: number;
  private connection: Connection | null;
  private turn: Promise<unknown> = Promise.resolve();
  private readonly closing = new AbortController();
  /** A set-up that could not be put back. The next use must not take what we left for the operator's. */
  private owed: readonly string[] = [];

  constructor(
    private readonly connect: Connect,
    private readonly options: EnaOptions,
    connection: Connection,
  ) {
    this.connection = connection;
    this.identity = connection.identity;
    this.link = connection.scpi.transport.description;
    this.ports = connection.can.ports ?? 4;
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
      const layout = layOut(this.ports, options.wiring ?? this.options.wiring, options.terms);
      const signal = AbortSignal.any([this.closing.signal, options.signal ?? this.closing.signal]);
      if (signal.aborted) throw interrupted();
      const undo: string[] = [];
      let value: T;
      try {
        const run = await this.begin(signal, undo);
        const armed = await arm(run, sweep, layout.names.length);
        const source = { ...this.options, identity: this.identity, setup: run.setup, armed };
        value = await work(async () =>
          record(source, layout, await measure(run, armed, layout.names, options.onProgress)),
        );
      } catch (error) {
        this.connection?.scpi.distrust();
        if (hasCode(error, 'link')) await this.disconnect();
        const warning = (await this.giveBack(undo)).at(0);
        if (warning === undefined || !(error instanceof VnaCompareError)) throw error;
        const message = `${error.message} ${warning.message}`;
        throw new VnaCompareError(error.code, message, { cause: error });
      }
      return [value, await this.giveBack(undo)];
    });
    this.turn = result.catch(() => {});
    return result;
  }

  private async begin(signal: AbortSignal, undo: string[]): Promise<Run> {
    const { scpi, can, setup } = await this.withLink(signal, async ({ scpi, can }) => {
      // Errors here are cleared with the rest: a command that is refused must not block every capture.
      if (this.owed.length > 0) await scpi.query(this.owed, { signal });
      this.owed = [];
      return {
        scpi,
        can,
        setup: await readSetup(scpi, can, this.options.channel ?? 1, { signal }),
      };
    });
    return { scpi, can, setup, signal, undo, defined: [...setup.traces] };
  }

  /** No signal stops this: it is what an interrupted capture waits for. */
  private async giveBack(undo: readonly string[]): Promise<Warning[]> {
    if (undo.length === 0) return [];
    try {
      await this.withLink(undefined, ({ scpi }) => scpi.send(['*CLS', ...undo]));
      return [];
    } catch (error) {
      this.owed = undo;
      await this.disconnect();
      const message = `The analyzer's set-up may not be back as it was, so check its sweep, traces and trigger source. (${messageOf(error)})`;
      return [{ code: 'not-restored', message }];
    }
  }

  /** For work that is safe to repeat. If a link that was open fails, a new one gets one try. */
  private async withLink<T>(
    signal: AbortSignal | undefined,
    work: (connection: Connection) => Promise<T>,
  ): Promise<T> {
    if (this.connection !== null) {
      try {
        return await work(this.connection);
      } catch (error) {
        if (!hasCode(error, 'link', 'protocol', 'timeout')) throw error;
        await this.disconnect();
      }
    }
    this.connection = await handshake(this.connect, { ...this.options, signal });
    if (this.connection.identity.text === this.identity.text) return work(this.connection);
    const { text } = this.connection.identity;
    await this.disconnect();
    throw new VnaCompareError(
      'instrument',
      `${this.link}: another instrument answers now: ${text}.`,
    );
  }

  private async disconnect(): Promise<void> {
    await this.connection?.scpi.transport.close();
    this.connection = null;
  }
}
