// The flags that say what lies on the simulated analyzer's ports, for `simulate` and for `sim`.
import { InvalidArgumentError, Option } from 'commander';
import type { Coupon } from '../../../drivers/simulator/launches.js';
import { parseCoupon, type Mounting } from '../../io/mounting.js';
import { messageOf } from '../../network/errors.js';
import { integerOption } from './arguments.js';

export interface BoardFlags extends Mounting {
  readonly dut?: string;
}

function couponOption(text: string): Coupon {
  try {
    return parseCoupon(text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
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
