// Which column of a table is its frequency, and in what unit.
import { isFrequencyHeading } from './headings.js';
import { formatError, frequencyUnitOf, HZ_PER_UNIT, quote, type ReadOptions } from '../reading.js';
import { isCounter, type Column } from './columns.js';
import type { RowBlock } from './rows.js';
import { toHz } from '../values.js';

function refuseDoubtfulSweep(
  { headings, frequencyColumn, values, lines }: RowBlock,
  name: string,
): void {
  const place = `${name}:${lines[0]}`;
  const [own, next = []] = values.slice(frequencyColumn);
  const rises = next.length > 0 && next.every((value, k) => value > (next[k - 1] ?? 0));
  if (headings[frequencyColumn] === '' && isCounter(own) && rises) {
    throw formatError(
      place,
      'the first column may be row numbers, and the second the frequency. Give the columns headings.',
    );
  }
  const isMany = (column: readonly number[]): boolean =>
    new Set(column).size > 1 && 2 * new Set(column).size <= column.length;
  const variable =
    2 * new Set(own).size <= own.length ? values.slice(0, frequencyColumn).findIndex(isMany) : -1;
  if (variable >= 0) {
    throw formatError(
      place,
      `it holds a sweep for each value of ${quote(headings[variable])}. Export one of them.`,
    );
  }
}

/** Some analyzers give each trace its own column of frequencies, on its left. */
export function columnsOf(
  block: RowBlock,
  name: string,
  options: ReadOptions,
): { columns: Column[]; choice: string } {
  const { headings, frequencyColumn, values, faults, lines } = block;
  refuseDoubtfulSweep(block, name);
  const sweepIn = (column: number): { frequenciesHz: number[]; choice: string } => {
    if (faults[column]) throw faults[column];
    const [heading, own] = [headings[column], values[column]];
    const stated = frequencyUnitOf(/[kmgt]?hz/i.exec(heading)?.[0] ?? '');
    // Analyzers and ADS write bare hertz. Smaller numbers could as well be in MHz or GHz.
    const evident = own.some((value) => value >= 1e6) ? 'hz' : undefined;
    const hasUnits = block.hasUnits && column === frequencyColumn;
    const unit = hasUnits ? 'hz' : (stated ?? options.frequencyUnit ?? evident);
    if (unit === undefined) {
      throw formatError(
        `${name}:${lines[0]}`,
        `the frequency ${own[0]} has no unit. Give --frequency-unit, such as --frequency-unit GHz.`,
      );
    }
    const symbol = hasUnits
      ? 'the unit of each row'
      : unit.replace('hz', 'Hz').replace(/^[mgt]/, (letter) => letter.toUpperCase());
    return {
      frequenciesHz: own.map((value) => toHz(value, HZ_PER_UNIT[unit])),
      choice: `Frequency: column ${column + 1}${heading && `, ${quote(heading)}`}, in ${symbol}`,
    };
  };
  const first = sweepIn(frequencyColumn);
  let { frequenciesHz } = first;
  const columns = headings.flatMap((heading, i): Column[] => {
    if (i === frequencyColumn) return [];
    if (!isFrequencyHeading(heading))
      return [
        {
          heading,
          frequenciesHz,
          values: values[i],
          lines,
          fault: block.allNan[i] ? undefined : faults[i],
        },
      ];
    ({ frequenciesHz } = sweepIn(i));
    return [];
  });
  return { columns, choice: first.choice };
}
