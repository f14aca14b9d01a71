import { VnaCompareError, type ErrorCode } from '../../src/network/errors.js';
import type { Warning } from '../../src/network/warnings.js';
import { readOrigin, type Origin } from '../../src/network/origin.js';
import { ScpiSession, type CallOptions } from '../scpi/session.js';
import { isNumber } from '../scpi/values.js';
import { openEna, type Connect, type EnaOptions } from './ena.js';
import { checkDialect, parseIdentity, type Identity } from './identity.js';
import type { Progress } from './measure.js';
import { upTo } from './setup.js';
import { sweepQueries, type Segment } from './sweep.js';

export interface CommandCheck {
  readonly command: string;
  /** A capture cannot do without it. */
  readonly needed: boolean;
  readonly status: 'ok' | 'missing' | 'untested';
  readonly reply: string | null;
}

export interface Checkup extends Pick<Origin, 'correction' | 'calibration'> {
  readonly link: string;
  readonly identity: Identity;
  readonly ports: number | null;
  readonly traceLimit: number | null;
  readonly sweep: Segment | null;
  readonly commands: readonly CommandCheck[];
  /** Why the trial capture failed; null if it worked. */
  readonly error: { readonly code: ErrorCode; readonly message: string } | null;
  readonly warnings: readonly Warning[];
}

/** Tries each command, and then a whole capture. The set-up ends as it began. */
export async function examine(
  connect: Connect,
  options: EnaOptions & { readonly onProgress?: Progress },
): Promise<Checkup> {
  const { channel = 1, signal, onProgress } = options;
  const transport = await connect(signal);
  try {
    const scpi = new ScpiSession(transport, options);
    const identity = parseIdentity(await scpi.identify({ signal }));
    checkDialect(identity);
    const checks = await checkCommands(scpi, channel, { signal });
    const numberFor = (command: string): number | null => {
      const reply = checks.find((check) => check.command === command)?.reply ?? '';
      return isNumber(reply) ? Number(reply) : null;
    };
    const found = {
      link: transport.description,
      identity,
      ports: numberFor(':SERV:PORT:COUN?'),
      traceLimit: numberFor(':SERV:CHAN:TRAC:COUN?'),
    };
    const commandsIf = (status: CommandCheck['status']): CommandCheck[] => [
      ...checks,
      ...trialCommands(channel).map((command) => ({ command, needed: true, status, reply: null })),
    ];
    // An ENA may serve one client only, so the trial goes on over the same link.
    const unused = [transport];
    try {
      const analyzer = await openEna(async (s) => unused.pop() ?? connect(s), options);
      const wiring = upTo(Math.min(4, analyzer.ports));
      const { network, warnings } = await analyzer
        .capture({ averages: 1 }, { signal, onProgress, wiring })
        .finally(() => analyzer.close());
      const { correction, calibration } = readOrigin(network.comments);
      const hz = network.frequenciesHz;
      const sweep = { startHz: hz[0], stopHz: hz[hz.length - 1], points: hz.length };
      const commands = commandsIf('ok');
      return { ...found, correction, calibration, sweep, commands, error: null, warnings };
    } catch (error) {
      if (!(error instanceof VnaCompareError) || error.code === 'interrupted') throw error;
      return {
        ...found,
        ...{ correction: 'unknown', calibration: null, sweep: null, warnings: [] },
        commands: commandsIf('untested'),
        error: { code: error.code, message: error.message },
      };
    }
  } finally {
    await transport.close();
  }
}

/** Those that change something, and so are tried only within a capture that puts it back. */
function trialCommands(channel: number): string[] {
  return [
    ':ABOR',
    ':TRIG:SING;*OPC?',
    `:CALC${channel}:PAR1:SEL`,
    `:SENS${channel}:FREQ:DATA?`,
    `:CALC${channel}:DATA:SDAT?`,
  ];
}

async function checkCommands(
  scpi: ScpiSession,
  channel: number,
  options: CallOptions,
): Promise<CommandCheck[]> {
  const settings = [
    ...sweepQueries(channel).filter((query) => !query.includes('CORR')),
    ...[`:CALC${channel}:PAR:COUN?`, `:CALC${channel}:PAR1:DEF?`, `:INIT${channel}:CONT?`],
    ...[':TRIG:SOUR?', ':FORM:DATA?', ':FORM:BORD?'],
  ];
  const needed = [...settings, `:SENS${channel}:CORR:STAT?`, `:SENS${channel}:SWE:TIME?`];
  const optional = [
    ...[':SERV:PORT:COUN?', ':SERV:CHAN:COUN?', ':SERV:CHAN:TRAC:COUN?', ':SERV:CHAN:ACT?'],
    ...[`:SERV:CHAN${channel}:TRAC:ACT?`, `:SENS${channel}:CORR:TYPE1?`, ':SENS:CORR:IMP?'],
    ...[`:SENS${channel}:SEGM:SWE:TIME?`, ':OUTP?', ':TRIG:AVER?'],
  ];
  const checks: CommandCheck[] = [];
  for (const command of [...needed, ...optional]) {
    const [answer] = await scpi.probe([command], options);
    const reply = typeof answer === 'string' ? answer : null;
    const status = reply === null ? 'missing' : 'ok';
    checks.push({ command, needed: needed.includes(command), status, reply });
  }
  // Each setting is written with the value that it has, which changes nothing.
  const writes = checks
    .filter(({ command, reply }) => settings.includes(command) && /^[\w.+-]+$/.test(reply ?? ''))
    .map(({ command, reply }) => `${command.slice(0, -1)} ${reply}`);
  for (const command of [...writes, `:SENS${channel}:AVER:CLE`]) {
    const status = await scpi.send(['*OPC?', command], options).then(
      () => 'ok' as const,
      (error: unknown) => {
        if (error instanceof VnaCompareError && error.code === 'instrument')
          return 'missing' as const;
        throw error;
      },
    );
    checks.push({ command, needed: true, status, reply: null });
  }
  return checks;
}
