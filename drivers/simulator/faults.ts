// Things that go wrong on a bench, on demand.
import type { Moments, Turn } from './firmware/firmware.js';
import type { Interceptor } from './instrument.js';
import type { Machine } from './machine.js';

interface Scene {
  readonly machine: Machine;
  readonly carryOut: () => Promise<Buffer | null>;
  readonly pause: Turn['pause'];
  readonly dropLinks: () => void;
  readonly delayMs: number;
  /** From 0 to 1: where in the reply it strikes. */
  readonly position: number;
}

interface Effect {
  /** The messages that it can strike; by default any. */
  readonly on?: keyof Moments;
  /** It goes on for every later message. */
  readonly lasts?: boolean;
  readonly strike: (scene: Scene) => Promise<Buffer | null>;
}

/** `#`, a count of digits, and that many. */
const BLOCK_HEADER = /#(1\d|2\d{2}|3\d{3}|4\d{4}|5\d{5}|6\d{6}|7\d{7})/;
const BINARY = /[^\r\n -~]/;

/** Changes the reply, a character for each byte. `at` is never its closing LF. */
function editing(on: keyof Moments, edit: (reply: string, at: number) => string): Effect {
  const strike = async ({ carryOut, position }: Scene): Promise<Buffer | null> => {
    const reply = (await carryOut())?.toString('latin1');
    if (reply === undefined) return null;
    return Buffer.from(edit(reply, Math.floor(position * (reply.length - 1))), 'latin1');
  };
  return { on, strike };
}

/** Changes the instrument just before the message. */
function meddling(on: keyof Moments, meddle: (machine: Machine) => void): Effect {
  const strike = ({ machine, carryOut }: Scene): Promise<Buffer | null> => {
    meddle(machine);
    return carryOut();
  };
  return { on, strike };
}

const EFFECTS = {
  cut: { strike: ({ dropLinks }) => Promise.resolve(dropLinks()).then(() => null) },
  silent: { lasts: true, strike: () => Promise.resolve(null) },
  'no-reply': { on: 'query', strike: ({ carryOut }) => carryOut().then(() => null) },
  late: { on: 'query', strike: ({ carryOut, pause, delayMs }) => pause(delayMs).then(carryOut) },
  repeat: editing('query', (reply) => reply + reply),
  garbage: editing('query', () => '\x7f\x15 ~?\n'),
  truncate: editing('query', (reply, at) => reply.slice(0, at + 1).replace(/\n$/, '')),
  'lost-byte': editing('data', (reply, at) =>
    BINARY.test(reply) ? reply.slice(0, at) + reply.slice(at + 1) : reply,
  ),
  'huge-block': editing('block', (reply) => reply.replace(BLOCK_HEADER, '#9999999999')),
  'no-terminator': {
    ...editing('block', (reply) => (BLOCK_HEADER.test(reply) ? reply.slice(0, -1) : reply)),
    lasts: true,
  },
  'byte-order': meddling(
    'block',
    (machine) => (machine.byteOrder = machine.byteOrder === 'SWAP' ? 'NORM' : 'SWAP'),
  ),
  'not-a-number': meddling('trace', ({ channels }) => {
    for (const { data } of channels.flatMap(({ traces }) => traces)) data?.fill(9.91e37, 0, 2);
  }),
  overload: meddling('checkedTrigger', (machine) => {
    machine.isOutputOn = false;
    machine.queueError(221);
  }),
  hold: meddling('checkedTrigger', ({ channels }) => {
    for (const channel of channels) channel.isContinuous = channel.isInitiated = false;
  }),
  knob: meddling('trigger', ({ channels }) => {
    for (const channel of channels) channel.stopHz *= 0.99;
  }),
  preset: meddling('trace', (machine) => machine.preset(true)),
} satisfies Record<string, Effect>;

type FaultKind = keyof typeof EFFECTS;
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
  moments: Moments,
): Interceptor {
  let count = 0;
  return (message, carryOut, pause) => {
    count++;
    const fault = faults.find((candidate) => {
      const { on, lasts }: Effect = EFFECTS[candidate.kind];
      const isDue = count >= (candidate.at ?? 1) && (lasts || !struck.includes(candidate));
      return isDue && (on === undefined || moments[on]?.test(message));
    });
    if (fault === undefined) return carryOut();
    if (!struck.includes(fault)) struck.push(fault);
    const { kind, delayMs = 15_000, position = 0.5 } = fault;
    return EFFECTS[kind].strike({ ...bench, carryOut, pause, delayMs, position });
  };
}
