// What `doctor` tries on an analyzer that speaks SCPI.
import type { CallOptions, ScpiSession } from '../scpi/session.js';
import type { CommandCheck } from './dialect.js';

export async function checkQueries(
  scpi: ScpiSession,
  needed: readonly string[],
  optional: readonly string[],
  call: CallOptions,
): Promise<CommandCheck[]> {
  const checks: CommandCheck[] = [];
  for (const command of [...needed, ...optional]) {
    const [answer] = await scpi.probe([command], call);
    const reply = typeof answer === 'string' ? answer : null;
    const status = reply === null ? 'missing' : 'ok';
    checks.push({ command, needed: needed.includes(command), status, reply });
  }
  return checks;
}

/** Those that change something, and so are tried only within a capture that puts it back. */
export function leftToTrial(commands: readonly string[]): CommandCheck[] {
  return commands.map((command) => ({ command, needed: true, status: 'untested', reply: null }));
}
