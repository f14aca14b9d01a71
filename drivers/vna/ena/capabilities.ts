import type { CallOptions, ScpiSession } from '../../scpi/session.js';
import { asCount } from '../../scpi/values.js';
import type { SweepHeaders } from '../scpi-sweep.js';

/** Where an analyzer that takes the ENA's commands departs from them. */
export interface Spelling extends Pick<SweepHeaders, 'bandwidth'> {
  /** Without the format commands, all data comes in ASCII. */
  readonly hasFormats: boolean;
}

/** What this analyzer says of itself. Null or false where it lacks the query. */
export interface Capabilities extends Spelling {
  readonly ports: number | null;
  readonly channels: number | null;
  readonly traces: number | null;
  readonly hasActiveChannel: boolean;
  readonly hasActiveTrace: boolean;
  readonly hasOutputState: boolean;
  readonly hasCorrectionType: boolean;
  readonly hasImpedance: boolean;
  readonly hasTriggerAverage: boolean;
  readonly hasPointTrigger: boolean;
}

export async function readCapabilities(
  scpi: ScpiSession,
  spelling: Spelling,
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
  // Older firmware is likely to lack these, so they are not allowed to spoil a batch.
  const [impedance] = await scpi.probe([':SENS:CORR:IMP?'], options);
  const [triggerAverage] = await scpi.probe([':TRIG:AVER?'], options);
  const [pointTrigger] = await scpi.probe([':TRIG:POIN?'], options);
  return {
    ...spelling,
    hasPointTrigger: pointTrigger !== null,
    ports: ports === null ? null : asCount(ports, 99),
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
