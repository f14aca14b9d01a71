import type { CallOptions, ScpiSession } from '../../scpi/session.js';
import { asCount } from '../../scpi/values.js';

/** What this analyzer says of itself. Null or false where it lacks the query. */
export interface Capabilities {
  readonly ports: number | null;
  readonly channels: number | null;
  readonly traces: number | null;
  readonly hasActiveChannel: boolean;
  readonly hasActiveTrace: boolean;
  readonly hasOutputState: boolean;
  readonly hasCorrectionType: boolean;
  readonly hasImpedance: boolean;
  readonly hasTriggerAverage: boolean;
}

export async function readCapabilities(
  scpi: ScpiSession,
  options: CallOptions,
): Promise<Capabilities> {
  const [ports, channels, traces, channel, trace] = await scpi.probe(
    [
      ':SERV:PORT:COUN?',
      ':SERV:CHAN:COUN?',
      ':SERV:CHAN:TRAC:COUN?',
      ':SERV:CHAN:ACT?',
      ':SERV:CHAN1:TRAC:ACT?',
    ],
    options,
  );
  const [output, type] = await scpi.probe([':OUTP?', ':SENS1:CORR:TYPE1?'], options);
  // Older firmware is likely to lack these two, so they are not allowed to spoil a batch.
  const [impedance] = await scpi.probe([':SENS:CORR:IMP?'], options);
  const [triggerAverage] = await scpi.probe([':TRIG:AVER?'], options);
  return {
    ports: ports === null ? null : asCount(ports, 9),
    channels: channels === null ? null : asCount(channels, 160),
    traces: traces === null ? null : asCount(traces, 99),
    hasActiveChannel: channel !== null,
    hasActiveTrace: trace !== null,
    hasOutputState: output !== null,
    hasCorrectionType: type !== null,
    hasImpedance: impedance !== null,
    hasTriggerAverage: triggerAverage !== null,
  };
}
