import type { Warning } from '../../network/warnings.js';
import { formatFrequency } from '../../network/units.js';
import {
  checkLimit,
  checkSize,
  CUT_SHORT,
  formatError,
  portsFromExtension,
  type ReadOptions,
} from '../reading.js';
import { rowOf, type Scan } from '../text/scan.js';
import type { Header } from './header.js';

/** How the numbers divide into points. */
export interface DataLayout {
  readonly ports: number;
  readonly points: number;
  /** Numbers to a point, its frequency included. */
  readonly stride: number;
  /** How many of them are the network's values. */
  readonly width: number;
  readonly warnings: Warning[];
}

export function findLayout(
  scan: Scan,
  header: Header,
  name: string,
  hzPerUnit: number,
  options: ReadOptions,
): DataLayout {
  const { from } = header;
  const named = portsFromExtension(name);
  if (
    (options.portCount ?? named) === 1 &&
    header.version === 1 &&
    hasTwoExtraColumns(scan, header)
  ) {
    const message = `${name}: each line has two more numbers than a one-port needs, as a PicoVNA writes. They were not used.`;
    const points = (header.to - from) / 5;
    checkSize(name, 1, points);
    return {
      ports: 1,
      points,
      stride: 5,
      width: 2,
      warnings: [{ code: 'columns-skipped', message }],
    };
  }
  const ports = header.ports ?? inferPorts(scan, header, options.portCount ?? named);
  if (ports === undefined) {
    throw formatError(
      name,
      'neither the name nor the layout tells how many ports it has. Name it like unit.s4p, or give --port-count.',
    );
  }
  checkLimit(name, 'ports', ports);
  const stride = strideOf(header, ports);
  const to = networkEnd(scan, header, ports);
  const points = Math.floor((to - from) / stride);
  checkSize(name, ports, points);

  const isWhole = points * stride === to - from;
  if (!isWhole || !isOrderly(scan, from, to, stride)) {
    const broken = firstBrokenPoint(scan, from, to, stride);
    if (broken !== null) {
      const { start, count } = broken;
      const point = `the point at ${formatFrequency(scan.numbers[start] * hzPerUnit)}`;
      const advice =
        start + count === to && count < stride
          ? CUT_SHORT
          : start === from && header.ports === undefined
            ? `If it is not a ${ports}-port, give --port-count; otherwise save it again.`
            : 'The file is damaged; save it again.';
      throw formatError(
        `${name}:${scan.lines[rowOf(scan, start)]}`,
        count < stride
          ? `${point} has ${count} of its ${stride} numbers. ${advice}`
          : `${point} has ${count} numbers in place of ${stride}. ${advice}`,
      );
    }
  }
  if (header.points !== undefined && header.points !== points) {
    const advice = points < header.points ? CUT_SHORT : 'Correct the count, or save it again.';
    throw formatError(
      name,
      `it has ${points} points, but [Number of Frequencies] says ${header.points}. ${advice}`,
    );
  }
  const message = `${name}: it is named as a ${named}-port, but holds a ${ports}-port and was read as one.`;
  const isMisnamed = named !== undefined && named !== ports;
  return {
    ports,
    points,
    stride,
    width: stride - 1,
    warnings: isMisnamed ? [{ code: 'extension', message }] : [],
  };
}

function strideOf(header: Header, ports: number): number {
  return 1 + (header.matrix === 'full' ? 2 * ports * ports : ports * (ports + 1));
}

function rowLength(scan: Scan, row: number): number {
  return (scan.starts[row + 1] ?? scan.count) - scan.starts[row];
}

function hasTwoExtraColumns(scan: Scan, { from, to }: Header): boolean {
  return (
    scan.starts.every((start, row) => start < from || rowLength(scan, row) === 5) &&
    (to - from) % 5 === 0 &&
    isOrderly(scan, from, to, 5)
  );
}

/** Values come in pairs, so in the usual layouts only a point's first line has an odd count. */
function nextOddLine(scan: Scan, start: number, to: number): number {
  for (let row = rowOf(scan, start) + 1; scan.starts[row] < to; row++) {
    if (rowLength(scan, row) % 2 === 1) return scan.starts[row];
  }
  return to;
}

/** The layout is better evidence than the name, as long as it shows at least two points. */
function inferPorts(scan: Scan, header: Header, named: number | undefined): number | undefined {
  const { from, to } = header;
  const fits = (ports: number, leastPoints: number): boolean => {
    const [stride, end] = [strideOf(header, ports), networkEnd(scan, header, ports)];
    return end - from >= leastPoints * stride && isOrderly(scan, from, end, stride);
  };
  const laidOut = Math.sqrt((nextOddLine(scan, from, to) - from - 1) / 2);
  if (laidOut === named) return named;
  if (Number.isInteger(laidOut) && laidOut > 0 && fits(laidOut, named === undefined ? 1 : 2)) {
    // Two points may be in order by chance; the name then wins if it also fits.
    if (named === undefined || fits(laidOut, 3) || (to - from) % strideOf(header, named) !== 0) {
      return laidOut;
    }
  }
  if (named !== undefined) return named;
  for (let ports = 1; strideOf(header, ports) * 3 <= to - from; ports++) {
    if ((to - from) % strideOf(header, ports) === 0 && fits(ports, 3)) return ports;
  }
  return Number.isInteger(laidOut) && laidOut > 0 ? laidOut : undefined;
}

/** Whether the numbers a stride apart could be a sweep: none negative, rising or falling. */
function isOrderly({ numbers }: Scan, from: number, to: number, stride: number): boolean {
  let [rises, falls] = [0, 0];
  for (let i = from + stride; i < to; i += stride) {
    if (!(numbers[i] >= 0)) return false;
    if (numbers[i] > numbers[i - stride]) rises++;
    if (numbers[i] < numbers[i - stride]) falls++;
  }
  return (rises === 0 || falls === 0) && (rises + falls + 1) * 2 * stride > to - from;
}

/** In version 1, a two-port's noise data follows in lines of five, from a lower frequency again. */
function networkEnd(scan: Scan, { from, to, version }: Header, ports: number): number {
  if (ports !== 2 || version !== 1) return to;
  let end = to;
  for (let row = rowOf(scan, to - 1); row > 0 && rowLength(scan, row) === 5; row--) {
    const start = scan.starts[row];
    const isBoundary = start > from && (start - from) % 9 === 0;
    if (isBoundary && scan.numbers[start] <= scan.numbers[start - 9]) end = start;
  }
  // Network data that is merely wrapped in fives would not rise in its first column.
  return isOrderly(scan, end, to, 5) || end === to ? end : to;
}

/** The first point that the next one does not follow where it should, with the numbers that it has. */
function firstBrokenPoint(
  scan: Scan,
  from: number,
  to: number,
  stride: number,
): { start: number; count: number } | null {
  const { numbers, starts } = scan;
  const left = (to - from) % stride;
  if (isOrderly(scan, from, to, stride)) return { start: to - left, count: left };
  const isOdd = (row: number): boolean => rowLength(scan, row) % 2 === 1;
  const opensPoint = (index: number, earlier: number): boolean => {
    const row = rowOf(scan, index);
    const looksRight = numbers[index] > numbers[earlier] || isOdd(row) === isOdd(rowOf(scan, from));
    return starts[row] === index && looksRight;
  };
  for (let start = from; start + stride !== to; start += stride) {
    if (start + stride < to && opensPoint(start + stride, start)) continue;
    const next = starts.find((at, row) => at > start && isOdd(row) && numbers[at] > numbers[start]);
    return { start, count: Math.min(next ?? to, to) - start };
  }
  return null;
}
