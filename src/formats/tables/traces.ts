// Joins the two parts of each term, and settles what their numbers are.
import { termName } from '../../network/network.js';
import { DEGREES_PER_RADIAN } from '../../network/units.js';
import type { Warning } from '../../network/warnings.js';
import { baseName, formatError, quote, type ReadOptions, type ValueFormat } from '../reading.js';
import { skippedWarnings, type TermColumn } from './columns.js';
import { sweepDifference, type FileTrace } from '../traces.js';

/** A passive part's linear magnitude stays under this, with a poor calibration too. */
const MOST_LINEAR = 1.2;

/** Of a column of `nan`, which some programs write for what they did not measure. */
function isBlank({ values, fault }: TermColumn): boolean {
  return fault === undefined && values.every(Number.isNaN);
}

/** `choices` says in words what each column was taken for. */
export function tracesInColumns(
  columns: readonly TermColumn[],
  options: ReadOptions,
): { traces: FileTrace[]; warnings: Warning[]; choices: string[] } {
  const filled = columns.filter((column) => !isBlank(column));
  const seconds = new Set(filled.filter(({ isSecond }) => isSecond));
  const read = filled
    .filter(({ isSecond }) => !isSecond)
    .map((first) => {
      const second = [...seconds].find(
        ({ term, part }) =>
          String(term) === String(first.term) &&
          (first.part === undefined ||
            (part !== undefined && (first.part === 'ri') === (part === 'im'))),
      );
      if (second) seconds.delete(second);
      const isVswr = (first.part ?? options.values) === 'vswr';
      if (!isVswr) return traceInColumns(first, second, options);
      const { trace, choice } = traceInColumns(reflectionFromVswr(first), second, options);
      return { trace, choice: choice.replace(IN_WORDS.ma, 'a VSWR') };
    });
  const files = [...new Set([...seconds].map(({ file }) => file))];
  if (read.length === 0 && seconds.size > 0) {
    throw formatError(
      files[0],
      'it holds no S-parameter data but phases or imaginary parts. Give it together with the file of the levels, or if they are in it, head them as in "S21 (dB)".',
    );
  }
  return {
    traces: read.map(({ trace }) => trace),
    warnings: files.flatMap((file) =>
      skippedWarnings(
        [...seconds].filter((column) => column.file === file),
        file,
      ),
    ),
    choices: read.map(({ choice }) => choice),
  };
}

/** |Γ| = (VSWR − 1)/(VSWR + 1) */
function reflectionFromVswr(column: TermColumn): TermColumn {
  const { term, values, file, lines } = column;
  if (term[0] !== term[1])
    throw formatError(file, `${termName(...term)} is no reflection, so it cannot be a VSWR.`);
  const low = values.findIndex((value) => value < 1);
  if (low >= 0)
    throw formatError(
      `${file}:${lines[low]}`,
      `${values[low]} cannot be a VSWR, which is 1 or more. Save the trace as Log Mag.`,
    );
  return { ...column, part: 'ma', values: values.map((value) => (value - 1) / (value + 1)) };
}

function formatOf(
  { part, values, term, file }: TermColumn,
  second: TermColumn | undefined,
  options: ReadOptions,
): ValueFormat {
  if (part === 'loss') return 'db';
  if (part === 'db' || part === 'ma' || part === 'ri') return part;
  if (!part && second?.part === 'im') return 'ri';
  if (options.values && options.values !== 'vswr' && !(part && options.values === 'ri'))
    return options.values;
  // LibreVNA's "Magnitude" is in dB, and that of other programs is linear.
  if (part && values.some((value) => value < 0)) return 'db';
  if (part && values.every((value) => value <= MOST_LINEAR)) return 'ma';
  throw formatError(
    file,
    `it does not say what the values of ${termName(...term)} are. Give --values db for a Log Mag trace, ma for Lin Mag, or ri for real and imaginary parts.`,
  );
}

/** Within ±π, with a jump of nearly a turn. */
function looksLikeRadians(values: readonly number[]): boolean {
  return (
    values.every((value) => Math.abs(value) < 3.1416) &&
    values.some((value, k) => k > 0 && Math.abs(value - values[k - 1]) > 5)
  );
}

const IN_WORDS = { db: 'dB', ma: 'a linear magnitude', ri: 'the real part' };

function traceInColumns(
  first: TermColumn,
  second: TermColumn | undefined,
  options: ReadOptions,
): { trace: FileTrace; choice: string } {
  const { term, file, frequenciesHz, lines } = first;
  const fault = first.fault ?? second?.fault;
  if (fault) throw fault;
  const [what, format] = [termName(...term), formatOf(first, second, options)];
  // An ENA fills the second column of a scalar trace with zeros.
  const partner =
    second?.part === undefined && second?.values.every((value) => value === 0) ? undefined : second;
  const refuse = (problem: string, place = file): never => {
    throw formatError(place, problem);
  };
  if (format === 'ri' && (!partner || (partner.part ?? 'im') !== 'im'))
    refuse(
      `${what} needs both a real and an imaginary part, or a magnitude, and has neither. Check --values, or save the trace in another format.`,
    );
  if (partner && !first.part && format !== 'ri' && first.values.every((value) => value === 0))
    refuse(
      `the first column of ${what}, where its magnitude should be, is all zeros. Give the columns headings such as "${what} (dB)".`,
    );
  if (
    !first.part &&
    format !== 'ri' &&
    term[0] === term[1] &&
    first.values.every((value) => value >= 1) &&
    first.values.some((value) => value > 1.05)
  )
    refuse(
      `the values of ${what} are all 1 or more, as those of a VSWR are. If it is one, give --values vswr.`,
    );
  if (
    !first.part &&
    format !== 'ri' &&
    first.values.every((value) => value !== 0 && Math.abs(value) < 1e-6)
  )
    refuse(
      `the values of ${what} are all under a millionth, as those of a delay are. Save the trace as Log Mag or Polar.`,
    );
  if (partner && sweepDifference(frequenciesHz, partner.frequenciesHz) !== null)
    refuse(
      `the two parts of ${what} are not at the same frequencies. Save the file again.`,
      `${partner.file}:${partner.lines[0]}`,
    );
  if (partner?.part === 'phase' && looksLikeRadians(partner.values))
    refuse(
      `${quote(partner.heading)} has no unit, and looks like radians. Add "(rad)" or "(deg)" to its heading.`,
      partner.file,
    );
  // Some programs write a loss as a positive number, and others as the level that it leaves. Ripple may cross zero, but not far.
  const isTurned =
    first.part === 'loss' && first.values.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)) > 0;
  const factor = partner?.part === 'rad' ? DEGREES_PER_RADIAN : 1;
  const named = (column: TermColumn): string =>
    (column.heading === '' ? 'a column with no heading' : quote(column.heading)) +
    (column.file === file ? '' : ` of ${baseName(column.file)}`);
  const other = partner
    ? `, and ${named(partner)} as ${format === 'ri' ? 'the imaginary part' : factor === 1 ? 'degrees' : 'radians'}`
    : '';
  return {
    trace: {
      term,
      format,
      frequenciesHz,
      lines,
      first: isTurned ? first.values.map((db) => -db) : first.values,
      second: partner?.values.map((value) => value * factor) ?? null,
    },
    choice: `${what}: ${named(first)} as ${isTurned ? 'a loss in dB' : IN_WORDS[format]}${other}`,
  };
}
