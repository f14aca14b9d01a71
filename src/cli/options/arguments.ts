import { InvalidArgumentError, Option, type Command } from 'commander';
import { messageOf } from '../../network/errors.js';
import { parseQuantity, type Quantity } from '../../network/units.js';

/** A parser for an option that takes a number with a unit. */
export function quantityOption(quantity: Quantity): (text: string) => number {
  return (text) => {
    try {
      return parseQuantity(text, quantity);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  };
}

export function integerOption(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** Port numbers such as `1,3,2,4` or `1/3/2/4`. */
export function portsOption(text: string): number[] {
  return text
    .trim()
    .split(/\s*[,/\s]\s*/)
    .map(integerOption(1, 64));
}

export function differentialOption(): Option {
  const help = 'give mixed-mode terms, with these ports as pairs, such as 1,2:3,4';
  return new Option('--differential <pairs>', help).argParser((text) => {
    const pairs = text.split(':').map(portsOption);
    if (
      pairs.every(({ length }) => length === 2) &&
      new Set(pairs.flat()).size === 2 * pairs.length
    )
      return pairs;
    throw new InvalidArgumentError('Give pairs of ports, each port once, such as 1,2:3,4.');
  });
}

/** For an option that may be given more than once. */
export function repeatedOption(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

export function addOptionGroup(command: Command, title: string, options: Option[]): Command {
  for (const option of options) command.addOption(option.helpGroup(title));
  return command;
}

/** For one that also takes several words at once, with commas between them. */
export function wordsOption(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(',').map((word) => word.trim())];
}

/** The flag for a key, without its dashes. */
export function kebab(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}
