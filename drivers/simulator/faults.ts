// Things that go wrong on a bench, on demand.
import type { Interceptor, Pause } from './instrument.js';
import type { Machine } from './machine.js';

interface Scene {
  readonly machine: Machine;
  readonly carryOut: () => Promise<Buffer | null>;
  readonly pause: Pause;
  readonly dropLinks: () => void;
  readonly delayMs: number;
  /** From 0 to 1: where in the reply it strikes. */
  readonly position: number;
}

interface Effect {
  /** The messages that it can strike; by default any. */
  readonly on?: RegExp;
  /** It goes on for every later message. */
  readonly lasts?: boolean;
  readonly strike: (scene: Scene) => Promise<Buffer | null>;
}

const QUERY = /\?/;
const DATA = /(SDATA?|FREQ\w*:DATA)\?\s*$/i;
const TRACE = /SDATA?\?\s*$/i;
const BLOCK_HEADER = /#6\d{6}/;

/** Changes the reply, a character for each byte. `at` is never its closing LF. */
function editing(on: RegExp, edit: (reply: string, at: number) => string): Effect {
  const strike = async ({ carryOut, position }: Scene): Promise<Buffer | null> => {
    const reply = (await carryOut())?.toString('latin1');
    if (reply === undefined) return null;
    return Buffer.from(edit(reply, Math.floor(position * (reply.length - 1))), 'latin1');
  };
  return { on, strike };
}

/** Changes the instrument just before the message. */
function meddling(on: RegExp, meddle: (machine: Machine) => void): Effect {
  const strike = ({ machine, carryOut }: Scene): Promise<Buffer | null> => {
    meddle(machine);
    return carryOut();
  };
  return { on, strike };
}

const EFFECTS = {
  cut: { strike: ({ dropLinks }) => Promise.resolve(dropLinks()).then(() => null) },
  silent: { lasts: true, strike: () => Promise.resolve(null) },
  'no-reply': { on: QUERY, strike: ({ carryOut }) => carryOut().then(() => null) },
  late: { on: QUERY, strike: ({ carryOut, pause, delayMs }) => pause(delayMs).then(carryOut) },
  repeat: editing(QUERY, (reply) => reply + reply),
  garbage: editing(QUERY, () => '\x7f\x15 ~?\n'),
  truncate: editing(QUERY, (reply, at) => reply.slice(0, at + 1).replace(/\n$/, '')),
  'lost-byte': editing(DATA, (reply, at) =>
    BLOCK_HEADER.test(reply) ? reply.slice(0, at) + reply.slice(at + 1) : reply,
  ),
  'huge-block': editing(DATA, (reply) => reply.replace(BLOCK_HEADER, '#9999999999')),
  'no-terminator': {
    ...editing(DATA, (reply) => (BLOCK_HEADER.test(reply) ? reply.slice(0, -1) : reply)),
    lasts: true,
  },
  'byte-order': meddling(DATA, (machine) => (machine.byteOrder = 'SWAP')),
  'not-a-number': meddling(TRACE, ({ channels }) => {
    for (const values of channels.flatMap(({ data }) => data)) values?.fill(9.91e37, 0, 2);
  }),
  overload: meddling(/TRIG\w*:SING/i, (machine) => {
    machine.isOutputOn = false;
    machine.queueError(221);
  }),
  hold: meddling(/TRIG\w*:SING/i, ({ channels }) => {
    for (const channel of channels) channel.isContinuous = channel.isInitiated = false;
  }),
  knob: meddling(/TRIG\w*:SING/i, ({ channels }) => {
    for (const channel of channels) channel.stopHz *= 0.99;
  }),
  preset: meddling(TRACE, (machine) => machine.preset(true)),
} satisfies Record<string, Effect>;

export type FaultKind = keyof typeof EFFECTS;
export const FAULT_KINDS = Object.keys(EFFECTS) as FaultKind[];

export interface Fault {
  readonly kind: FaultKind;
  /** It strikes the first message that it can, from this one on. They are counted from 1. */
  readonly at?: number;
  /** For `late`. Default 15 s, which outlasts the usual time-out. */
  readonly delayMs?: number;
  /** For `truncate` and `lost-byte`, from 0 to 1. */
  readonly position?: number;
}

/** Each fault that strikes is added to `struck`, once. */
export function injector(
  faults: readonly Fault[],
  struck: Fault[],
  bench: Pick<Scene, 'machine' | 'dropLinks'>,
): Interceptor {
  let count = 0;
  return (message, carryOut, pause) => {
    count++;
    const fault = faults.find((candidate) => {
      const { on, lasts }: Effect = EFFECTS[candidate.kind];
      const isDue = count >= (candidate.at ?? 1) && (lasts || !struck.includes(candidate));
      return isDue && (on?.test(message) ?? true);
    });
    if (fault === undefined) return carryOut();
    if (!struck.includes(fault)) struck.push(fault);
    const { kind, delayMs = 15_000, position = 0.5 } = fault;
    return EFFECTS[kind].strike({ ...bench, carryOut, pause, delayMs, position });
  };
}
