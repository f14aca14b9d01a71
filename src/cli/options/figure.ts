// The flags that say how a figure looks. They go through the same checks as a plan's `figure`.
import { InvalidArgumentError, Option, type Command } from 'commander';
import * as v from 'valibot';
import { VnaCompareError } from '../../network/errors.js';
import { FREQUENCY, isTimeText, SECONDS } from '../../network/units.js';
import { figureSchema, LEGENDS, STYLES, type FigureSettings } from '../../plan/figure-settings.js';
import { addOptionGroup, kebab, quantityOption, repeatedOption, wordsOption } from './arguments.js';

export interface FigureFlags {
  readonly style?: string;
  readonly width?: string;
  readonly figureHeight?: string;
  readonly fontSize?: string;
  readonly dpi?: string;
  readonly blackAndWhite?: boolean;
  readonly panel?: readonly string[];
  readonly columns?: string;
  readonly split?: boolean;
  readonly title?: string;
  readonly label?: readonly string[];
  readonly legend?: string;
  readonly xRange?: readonly string[];
  readonly xLabel?: string;
  readonly logFrequency?: boolean;
  readonly yRange?: readonly string[];
  readonly yLabel?: readonly string[];
}

export function addFigureOptions(command: Command): Command {
  const repeated = (flags: string, help: string): Option =>
    new Option(flags, help).argParser(repeatedOption);
  return addOptionGroup(command, 'The look of the figure:', [
    new Option(
      '--style <style>',
      `${STYLES.join(' or ')}; a paper's has no title, shading or table`,
    ),
    new Option('--width <length>', "its printed width, such as 3.5in or 7.16in, IEEE's columns"),
    new Option('--figure-height <length>', 'its printed height (default: as the panels need)'),
    new Option('--font-size <points>', 'the size of all its text (default: 8)'),
    new Option('--dpi <n>', 'the resolution of a PNG (default: 300 for a paper)'),
    new Option('--black-and-white', 'tell traces apart by dashes and symbols alone'),
    new Option('--panel <names>', 'which panels, by name or letter, such as match,phase').argParser(
      wordsOption,
    ),
    new Option('--columns <n>', 'how many panels lie side by side'),
    new Option('--split', 'write each panel to a file of its own'),
    new Option('--title <text>', 'a line above the panels'),
    repeated(
      '--label <text>',
      'the name in the legend; once for each set of traces, in their order',
    ),
    new Option('--legend <place>', `where the legend goes: ${LEGENDS.join(', ')}`),
    repeated(
      '--x-range <low:high>',
      'the horizontal axis, such as 0.5GHz:2.2GHz, or 0ns:3ns for TDR',
    ),
    new Option('--x-label <text>', 'the words under that axis'),
    new Option('--log-frequency', 'a logarithmic frequency axis'),
    repeated(
      '--y-range <[panel=]low:high>',
      'the vertical axis, such as -40:0, or phase=80:100 for one panel',
    ),
    repeated('--y-label <[panel=]text>', 'the words beside that axis'),
  ]);
}

/** A frequency, or for TDR a time. */
export function placeOption(text: string): { x: number; isTime: boolean } {
  return {
    x: quantityOption(isTimeText(text) ? SECONDS : FREQUENCY)(text),
    isTime: isTimeText(text),
  };
}

function endsOf(text: string): string[] {
  return text.split(text.includes(':') ? ':' : ',');
}

function byPanel<T>(
  given: readonly string[] | undefined,
  parse: (text: string) => T,
): Record<string, T> | undefined {
  const entries = given?.map((text) => {
    const [, panel = 'all', rest] = /^(?:([a-z][a-z\d-]*)=)?(.*)$/s.exec(text) ?? [];
    return [panel, parse(rest)] as const;
  });
  return entries && Object.fromEntries(entries);
}

function timeRangeOf(text: string): [number, number] {
  try {
    const [from, to, ...rest] = endsOf(text).map(quantityOption(SECONDS));
    if (from < to && rest.length === 0 && Math.abs(from) < 1) return [from, to];
  } catch (error) {
    if (!(error instanceof InvalidArgumentError)) throw error;
  }
  throw new VnaCompareError(
    'usage',
    '--x-range takes two times, the earlier first, such as 0ns:3ns.',
  );
}

const FLAG_OF_KEY: Readonly<Record<string, string>> = {
  height: 'figureHeight',
  panels: 'panel',
  labels: 'label',
};

/** Only what the flags give, so that it can be spread over the plan's settings. */
function givenSettings(flags: FigureFlags): FigureSettings {
  const frequencies = flags.xRange?.findLast((text) => !isTimeText(text));
  const times = flags.xRange?.findLast(isTimeText);
  const written: Record<string, unknown> = {
    ...flags,
    xRange: frequencies && endsOf(frequencies),
    yRange: byPanel(flags.yRange, endsOf),
    yLabel: byPanel(flags.yLabel, String),
  };
  const keys = Object.keys(figureSchema.entries).map(
    (key) => [key, written[FLAG_OF_KEY[key] ?? key]] as const,
  );
  const { success, output, issues } = v.safeParse(
    figureSchema,
    Object.fromEntries(keys.filter(([, value]) => value !== undefined)),
  );
  if (success) return { ...output, ...(times && { timeRange: timeRangeOf(times) }) };
  const key = String(issues[0].path?.[0].key);
  const message = issues[0].message.replace(/\[(.*), (.*)\]/, (_, low: string, high: string) =>
    `${low}:${high}`.replaceAll(' ', ''),
  );
  throw new VnaCompareError('usage', `--${kebab(FLAG_OF_KEY[key] ?? key)} ${message}`);
}

export function hasFigureFlags(flags: FigureFlags): boolean {
  return Object.keys(givenSettings(flags)).length > 0;
}

/** A figure that is given a printed width is taken to be for a paper. */
export function figureSettingsFrom(
  flags: FigureFlags,
  ofPlan: FigureSettings = {},
  usual: FigureSettings['style'] = 'report',
): FigureSettings {
  const given = givenSettings(flags);
  const both = { ...ofPlan, ...given };
  return {
    ...both,
    style: both.style ?? (both.width === undefined ? usual : 'paper'),
    yRange: { ...ofPlan.yRange, ...given.yRange },
    yLabel: { ...ofPlan.yLabel, ...given.yLabel },
  };
}
