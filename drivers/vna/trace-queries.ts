// Questions about each of several traces, in as few messages as will hold them.
import type { CallOptions, ScpiSession } from '../scpi/session.js';
import { asNumber, type Reply } from '../scpi/values.js';

/** How commands reach one trace. */
export interface TraceHandle {
  /** The command that selects it. */
  readonly select: string;
  /** What the headers of its settings start with, such as `:CALC1`. */
  readonly prefix: string;
}

/** A row of replies for each trace, with null for each query that the analyzer lacks. */
export async function askEach(
  scpi: ScpiSession,
  traces: readonly TraceHandle[],
  queriesOf: (trace: TraceHandle) => string[],
  call: CallOptions,
): Promise<(Reply | null)[][]> {
  if (traces.length === 0) return [];
  const [first, ...others] = traces;
  await scpi.query([first.select], call);
  const known = await scpi.probe(queriesOf(first), call);
  if (others.length === 0 || known.every((reply) => reply === null)) return traces.map(() => known);
  const replies = await scpi.send(
    others.flatMap((trace) => [
      trace.select,
      ...queriesOf(trace).filter((_, k) => known[k] !== null),
    ]),
    call,
  );
  return [
    known,
    ...others.map(() => known.map((has) => (has === null ? null : (replies.shift() ?? null)))),
  ];
}

export const TIME_DOMAIN_EFFECTS = {
  gate: 'FILT:TIME:STAT',
  'time domain transform': 'TRAN:TIME:STAT',
};

/** Settings of an ENA's trace that may reach its data unless they are 0, by their names. */
export const TRACE_EFFECTS = {
  ...TIME_DOMAIN_EFFECTS,
  'electrical delay': 'CORR:EDEL:TIME',
  'phase offset': 'CORR:OFFS:PHAS',
};

interface EffectInUse {
  /** Index in the traces that were asked. */
  readonly index: number;
  readonly name: string;
  readonly header: string;
  readonly value: number;
}

/** `gating` is null if the analyzer lacks the query of the first effect, which is the gate. */
export async function effectsInUse(
  scpi: ScpiSession,
  traces: readonly TraceHandle[],
  effects: Readonly<Record<string, string>>,
  call: CallOptions,
): Promise<{ gating: false | null; inUse: EffectInUse[] }> {
  const entries = Object.entries(effects);
  const queriesOf = ({ prefix }: TraceHandle): string[] =>
    entries.map(([, node]) => `${prefix}:${node}?`);
  const rows = await askEach(scpi, traces, queriesOf, call);
  const inUse = rows.flatMap((row, index) =>
    entries.flatMap(([name, node], k) => {
      const value = asNumber(row[k] ?? '0');
      return value === 0 ? [] : [{ index, name, header: `${traces[index].prefix}:${node}`, value }];
    }),
  );
  return { gating: rows.some(([gate]) => gate === null) ? null : false, inUse };
}
