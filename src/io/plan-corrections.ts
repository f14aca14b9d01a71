// The files that a plan names for its calibration and its fixture, before they exist: reading the names, and writing them.
import { isMap, isNode, isScalar, parse, parseDocument, type YAMLMap } from 'yaml';
import type { Coupon } from '../../drivers/simulator/launches.js';
import { MILLIMETRES, parseQuantity } from '../network/units.js';

type PlannedPaths = string | readonly string[];

/** As written. The plan has been checked already, but loading it for a capture passes these over. */
interface CorrectionsAsWritten {
  readonly calibration?: Readonly<
    Partial<Record<'short' | 'open' | 'load' | 'thru', PlannedPaths>>
  > | null;
  readonly fixture?: {
    readonly thru?: string;
    readonly lines?: readonly { readonly path: string; readonly extraLength: string | number }[];
    readonly short?: PlannedPaths;
    readonly open?: PlannedPaths;
  } | null;
}

/** The same length, so that offsets hold. Word processors leave no-break spaces, and old editors a bare CR. */
function asYaml(text: string): string {
  return text.replace(/\r(?!\n)/g, '\n').replace(/[\u00a0\u202f]/g, ' ');
}

function written(planText: string): CorrectionsAsWritten {
  return parse(asYaml(planText), { logLevel: 'silent' }) as CorrectionsAsWritten;
}

export function namesStandard(planText: string, kind: 'short' | 'thru'): boolean {
  return written(planText).calibration?.[kind] !== undefined;
}

export interface PlannedCoupon extends Coupon {
  /** As the plan has it. */
  readonly path: string;
  /** The feed that it is measured on, where the plan has a file for each. */
  readonly feed?: number;
}

export function plannedCoupons(planText: string): PlannedCoupon[] {
  const { thru, lines = [], ...reflects } = written(planText).fixture ?? {};
  return [
    ...(thru === undefined ? [] : [{ kind: 'thru', path: String(thru) } as const]),
    ...lines.map(({ path, extraLength }) => ({
      kind: 'line' as const,
      path: String(path),
      extraLengthMm: parseQuantity(String(extraLength), MILLIMETRES),
    })),
    ...(['short', 'open'] as const).flatMap((kind) =>
      [reflects[kind] ?? []].flat().map((path, k, all) => ({
        kind,
        path: String(path),
        feed: all.length > 1 ? k + 1 : undefined,
      })),
    ),
  ];
}

/** The plan with these standards in its `calibration`. Every other character stays, comments included. */
export function withStandards(
  planText: string,
  standards: Readonly<Record<string, PlannedPaths>>,
): string {
  const topOf = (text: string): YAMLMap => parseDocument(asYaml(text)).contents as YAMLMap;
  const sectionOf = (text: string): unknown => topOf(text).get('calibration', true);
  const section = sectionOf(planText);
  if (!isMap(section) || section.items.length === 0)
    return withKey(planText, topOf(planText), 'calibration', standards);
  return Object.entries(standards).reduce(
    (text, [kind, paths]) => withKey(text, sectionOf(text) as YAMLMap, kind, paths),
    planText,
  );
}

/** Values are written as JSON, which is YAML too, so a plan in JSON stays JSON. */
function withKey(
  text: string,
  map: YAMLMap,
  key: string,
  value: PlannedPaths | Readonly<Record<string, PlannedPaths>>,
): string {
  const start = map.range?.[0] ?? 0;
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const lineStart = Math.max(...['\n', '\r'].map((end) => text.lastIndexOf(end, start - 1))) + 1;
  const indent = start === 0 ? '' : text.slice(lineStart, start).replace(/^\ufeff/, '');
  const isSection = typeof value === 'object' && !Array.isArray(value);
  const entry = map.flow
    ? `${JSON.stringify(key)}: ${JSON.stringify(value)}`
    : isSection
      ? [
          `${key}:`,
          ...Object.entries(value).map(([own, paths]) => `  ${own}: ${JSON.stringify(paths)}`),
        ].join(lineEnd + indent)
      : `${key}: ${JSON.stringify(value)}`;
  const endOf = ({ key: name, value: old }: YAMLMap['items'][number]): number => {
    const [, end = 0] = (isNode(old) ? old.range : isNode(name) ? name.range : null) ?? [];
    return text.slice(0, end).trimEnd().length;
  };
  const pair = map.items.find((item) => isScalar(item.key) && item.key.value === key);
  if (pair && isScalar(pair.key))
    return text.slice(0, pair.key.range?.[0]) + entry + text.slice(endOf(pair));
  if (map.flow) return `${text.slice(0, start + 1)} ${entry},${text.slice(start + 1)}`;
  // After the last line of the last entry, which may end in a comment.
  const last = endOf(map.items[map.items.length - 1]);
  const at = last + (/^[^\r\n]*/.exec(text.slice(last))?.[0].length ?? 0);
  return text.slice(0, at) + lineEnd + indent + entry + text.slice(at);
}
