import { hasCode } from '../../transport/failures.js';
import type { CallOptions, ScpiSession } from '../../scpi/session.js';
import type { CommandCheck } from '../dialect.js';
import { fixtureQueries } from '../fixture-simulator.js';
import { checkQueries, leftToTrial } from '../scpi-checks.js';
import { sweepQueries } from '../scpi-sweep.js';
import { TRACE_EFFECTS } from '../trace-queries.js';
import { ENA_SOURCE, powerSwitchQueries } from '../source.js';
import type { Capabilities } from './capabilities.js';
import { formatQueries } from './setup.js';

export async function checkCommands(
  scpi: ScpiSession,
  can: Capabilities,
  channel: number,
  call: CallOptions,
): Promise<CommandCheck[]> {
  const settings = [
    ...sweepQueries({ ...can, channel }).filter((query) => !query.includes('CORR')),
    ...[`:CALC${channel}:PAR:COUN?`, `:CALC${channel}:PAR1:DEF?`, `:INIT${channel}:CONT?`],
    ...[':TRIG:SOUR?', ...formatQueries(can)],
  ];
  const needed = [...settings, `:SENS${channel}:CORR:STAT?`];
  const optional = [
    ...[':SERV:PORT:COUN?', ':SERV:CHAN:COUN?', ':SERV:CHAN:TRAC:COUN?', ':SERV:CHAN:ACT?'],
    ...[`:SERV:CHAN${channel}:TRAC:ACT?`, `:SENS${channel}:CORR:TYPE1?`, ':SENS:CORR:IMP?'],
    ...[`:SENS${channel}:SWE:TIME?`, `:SENS${channel}:SEGM:SWE:TIME?`, ':OUTP?'],
    ...[':TRIG:AVER?', ':TRIG:POIN?', `:SENS${channel}:OFFS:STAT?`, ...fixtureQueries(channel)],
    ...powerSwitchQueries(channel, ENA_SOURCE),
    ...Object.values(TRACE_EFFECTS).map((node) => `:CALC${channel}:${node}?`),
  ];
  const checks = await checkQueries(scpi, needed, optional, call);
  // Each setting is written with the value that it has, which changes nothing.
  const writes = checks
    .filter(({ command, reply }) => settings.includes(command) && /^[\w.+-]+$/.test(reply ?? ''))
    .map(({ command, reply }) => `${command.slice(0, -1)} ${reply}`);
  for (const command of [...writes, `:SENS${channel}:AVER:CLE`]) {
    const status = await scpi.send(['*OPC?', command], call).then(
      () => 'ok' as const,
      (error: unknown) => {
        if (hasCode(error, 'instrument')) return 'missing' as const;
        throw error;
      },
    );
    checks.push({ command, needed: true, status, reply: null });
  }
  return [
    ...checks,
    ...leftToTrial([
      ...[':ABOR', ':TRIG:SING;*OPC?', `:CALC${channel}:PAR1:SEL`],
      ...[`:SENS${channel}:FREQ:DATA?`, `:CALC${channel}:DATA:SDAT?`],
    ]),
  ];
}
