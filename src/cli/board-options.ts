// The flags that say what lies on the simulated analyzer's ports, for `simulate` and for `sim`.
import { InvalidArgumentError, Option } from 'commander';
import type { Coupon } from '../../drivers/simulator/launches.js';
import type { Mounting } from '../io/mounting.js';
import { MILLIMETRES } from '../network/units.js';
import { integerOption, quantityOption } from './arguments.js';

export interface BoardFlags extends Mounting {
  readonly dut?: string;
}

function couponOption(text: string): Coupon {
  const [kind, length] = text.toLowerCase().split('=');
  if ((kind === 'thru' || kind === 'short' || kind === 'open') && length === undefined)
    return { kind };
  const extraLengthMm =
    kind === 'line' && length !== undefined ? quantityOption(MILLIMETRES)(length) : 0;
  if (extraLengthMm > 0) return { kind: 'line', extraLengthMm };
  throw new InvalidArgumentError(
    'Give thru, short, open, or a line with its extra length, as in line=9mm.',
  );
}

export function mountingOptions(): Option[] {
  return [
    new Option('--launches', 'put the device behind SMA launches and 40 mm feeds'),
    new Option('--bad-launch <port>', 'the same, with a bad joint at this port').argParser(
      integerOption(1, 4),
    ),
    new Option(
      '--coupon <kind>',
      'play a coupon with those launches: thru, line=9mm, short, or open (the bare board)',
    ).argParser(couponOption),
  ];
}
