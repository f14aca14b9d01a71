// The flags that name a fixture's coupons.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { buildFixture, type FixtureSpec } from '../../correction/build-fixture.js';
import type { Calibration } from '../../correction/calibration.js';
import type { Fixture } from '../../correction/fixture.js';
import { fileReader } from '../../io/networks.js';
import { MILLIMETRES } from '../../network/units.js';
import { addOptionGroup, portsOption, quantityOption, repeatedOption } from './arguments.js';
import { ohmsOption } from './inputs.js';

export interface FixtureFlags {
  readonly fixture?: readonly string[];
  readonly thru?: string;
  readonly line?: FixtureSpec['lines'];
  readonly short?: readonly string[];
  readonly open?: readonly string[];
  readonly switchTerms?: readonly string[];
  readonly lineImpedance?: number;
  readonly halves?: readonly number[];
}

function lineOption(text: string, earlier: FixtureSpec['lines'] = []): FixtureSpec['lines'] {
  const [, path, length] = /^(.+)=([^=]+)$/.exec(text) ?? [];
  const extraLength = length === undefined ? 0 : quantityOption(MILLIMETRES)(length);
  if (extraLength > 0) return [...earlier, { path, extraLength }];
  throw new InvalidArgumentError(
    'Give the file and how much longer it is than the thru, as in line.s2p=9mm.',
  );
}

export function addFixtureOptions(command: Command): Command {
  return addOptionGroup(
    command,
    "The launches and feeds to remove (in place of the plan's fixture):",
    [
      new Option(
        '--fixture <file...>',
        'known halves, port 1 facing the analyzer: one for all ports, or one each',
      ),
      new Option('--thru <file>', 'a 2x-thru: two feeds back to back'),
      new Option(
        '--line <file=length>',
        'for TRL: a longer thru, and its extra length; may be repeated',
      ).argParser(lineOption),
      new Option(
        '--short <file>',
        'for TRL: a short behind each feed; a two-port, or once for each side',
      ).argParser(repeatedOption),
      new Option(
        '--open <file>',
        'the same with an open; alone, the open feeds of a bare board',
      ).argParser(repeatedOption),
      new Option(
        '--switch-terms <forward,reverse>',
        'for TRL on raw data: two one-port files',
      ).argParser((text) => text.split(',')),
      new Option(
        '--line-impedance <ohms>',
        'the impedance of the TRL line (default: as the thru shows it)',
      ).argParser(ohmsOption),
      new Option(
        '--halves <list>',
        'the half on each port, such as 1,2,1,2 (default: their mean)',
      ).argParser(portsOption),
    ],
  );
}

/** Null if no flag names one. */
export function fixtureFromFlags(
  flags: FixtureFlags,
  calibration: Calibration | null,
): Fixture | null {
  const {
    fixture: files,
    line: lines,
    thru,
    short,
    open,
    switchTerms,
    lineImpedance,
    halves,
  } = flags;
  const spec = { files, lines, thru, short, open, switchTerms, lineImpedance, halves };
  const isGiven = Object.values(spec).some((value) => value !== undefined);
  return isGiven ? buildFixture(spec, fileReader('.'), calibration) : null;
}
