// The flags that name a fixture's coupons.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { buildFixture, type FixtureSpec, type PlaneShift } from '../../correction/build-fixture.js';
import type { Calibration } from '../../correction/calibration.js';
import type { Fixture } from '../../correction/fixture.js';
import { SAME_PANEL } from '../../correction/tolerance.js';
import { fileReader } from '../../io/networks.js';
import { VnaCompareError } from '../../network/errors.js';
import { isTimeText, MILLIMETRES, PERCENT, SECONDS, type Quantity } from '../../network/units.js';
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
  readonly reflectOffset?: number;
  readonly shift?: PlaneShift;
  readonly tolerance?: FixtureSpec['tolerance'];
  readonly asNamed?: boolean;
}

/** A parser for sizes by name, such as `impedance=2%,length=0.1mm`. The option may be repeated. */
export function sizesOption<Key extends string>(
  quantities: Readonly<Record<Key, Quantity>>,
): (text: string, earlier?: Partial<Record<Key, number>>) => Partial<Record<Key, number>> {
  const keys = Object.keys(quantities) as Key[];
  return (text, earlier = {}) => {
    const sizes = { ...earlier };
    // A comma before a digit is a decimal comma.
    for (const item of text.split(/,(?!\d)/)) {
      const [name, value = ''] = item.split('=').map((word) => word.trim());
      const key = keys.find((own) => own === name);
      if (!key)
        throw new InvalidArgumentError(`Give NAME=VALUE, where NAME is one of ${keys.join(', ')}.`);
      sizes[key] = Math.abs(quantityOption(quantities[key])(value));
    }
    return sizes;
  };
}

function shiftOption(text: string): PlaneShift {
  return isTimeText(text)
    ? { seconds: quantityOption(SECONDS)(text) }
    : { mm: quantityOption(MILLIMETRES)(text) };
}

function lineOption(text: string, earlier: FixtureSpec['lines'] = []): FixtureSpec['lines'] {
  const [, path, length] = /^(.+)=([^=]+)$/.exec(text) ?? [];
  const extraLength = length === undefined ? 0 : quantityOption(MILLIMETRES)(length);
  if (extraLength !== 0) return [...earlier, { path, extraLength }];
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
      new Option(
        '--thru <file>',
        'a 2x-thru: two feeds back to back, or two such lines as a four-port',
      ),
      new Option(
        '--line <file=length>',
        'for TRL: a line, and how much longer it is than the thru (negative if shorter); may be repeated',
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
        'for TRL on raw data: two one-port files, or one two-port file with them as S21 and S12',
      ).argParser((text) => text.split(',')),
      new Option(
        '--line-impedance <ohms>',
        'the impedance of the TRL line (default: as the thru shows it)',
      ).argParser(ohmsOption),
      new Option(
        '--halves <list>',
        'the half on each port, such as 1,2,1,2 (default: their mean)',
      ).argParser(portsOption),
      new Option(
        '--reflect-offset <length>',
        'for TRL: how far the reflect lies beyond the middle of the thru (default: as its phase shows)',
      ).argParser(quantityOption(MILLIMETRES)),
      new Option(
        '--shift <length>',
        'move the reference plane towards the part, by a delay or for TRL by a length; negative moves it back',
      ).argParser(shiftOption),
      new Option(
        '--tolerance <name=value>',
        `how far the board's feeds may differ from the coupon's (default: impedance=${SAME_PANEL.impedance}%,loss=${SAME_PANEL.loss}%,length=${SAME_PANEL.length}mm)`,
      ).argParser(sizesOption({ impedance: PERCENT, loss: PERCENT, length: MILLIMETRES })),
      new Option('--as-named', 'overrule the checks that guess which coupon is which'),
    ],
  );
}

/** Null if no flag names one. */
export function fixtureFromFlags(
  flags: FixtureFlags,
  calibration: Calibration | null,
): Fixture | null {
  const spec = {
    files: flags.fixture,
    lines: flags.line,
    thru: flags.thru,
    short: flags.short,
    open: flags.open,
    switchTerms: flags.switchTerms,
    lineImpedance: flags.lineImpedance,
    halves: flags.halves,
    reflectOffset: flags.reflectOffset,
    shift: flags.shift,
    tolerance: flags.tolerance,
    asNamed: flags.asNamed,
  };
  const isGiven = Object.values(spec).some((value) => value !== undefined);
  if (isGiven && !(spec.files ?? spec.lines ?? spec.thru ?? spec.short ?? spec.open)) {
    throw new VnaCompareError(
      'usage',
      'The fixture\'s flags take the place of the plan\'s fixture, so give its coupons too, such as --thru. Or put the setting under "fixture" in the plan.',
    );
  }
  return isGiven ? buildFixture(spec, fileReader('.'), calibration) : null;
}
