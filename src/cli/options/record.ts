// The flags for what certificates and lot reports say of a test.
import type { Command } from 'commander';
import { RECORD_LABELS, type Plan, type TestRecord } from '../../plan/plan.js';
import { kebab } from './arguments.js';

/** The plan's revision is the plan's to state. */
const KEYS = (Object.keys(RECORD_LABELS) as (keyof TestRecord)[]).filter(
  (key) => key !== 'revision',
);

export function addRecordOptions(command: Command): Command {
  for (const key of KEYS) {
    command.option(
      `--${kebab(key)} <text>`,
      `the ${RECORD_LABELS[key].toLowerCase()}, for the records`,
    );
  }
  return command;
}

export function withRecord(plan: Plan, flags: TestRecord): Plan {
  const given = KEYS.flatMap((key) =>
    flags[key] === undefined ? [] : [[key, flags[key]] as const],
  );
  return { ...plan, record: { ...plan.record, ...Object.fromEntries(given) } };
}
