import * as v from 'valibot';
import {
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type Document,
} from 'yaml';
import type { Kit } from '../correction/kit.js';
import { messageOf, VnaCompareError } from '../network/errors.js';
import { kit } from './correction-schema.js';
import { UNKNOWN_KEY, type Fail, type KeyPath } from './fields.js';
import type { Corrections, Plan } from './plan.js';
import { resolveCorrections, resolvePlan, type ReadReference } from './resolve.js';
import { correctionsSchema, planSchema } from './schema.js';

export const MAX_PLAN_BYTES = 2 ** 20;
const MAX_ALIASES = 100;

const noFiles: ReadReference = (path) => {
  throw new VnaCompareError(
    'plan',
    `${String(path)}: a plan that names a file must be opened with loadPlan.`,
  );
};

/** Reads a plan from its YAML or JSON. `name` is what errors call it; the keys in `unused` are passed over. */
export function parsePlan(
  text: string,
  name = 'plan',
  readReference = noFiles,
  unused: readonly ('calibration' | 'fixture' | 'golden' | 'checkStandard')[] = [],
): Plan {
  const { output, fail } = parseYaml(planSchema, text, name, NO_PLAN);
  const file = { ...output };
  for (const key of unused) file[key] = undefined;
  return resolvePlan(file, { name, text, fail, readReference });
}

export function parseCorrections(
  text: string,
  name: string,
  readReference: ReadReference,
  usesFixture: boolean,
): Corrections {
  const { output, fail } = parseYaml(correctionsSchema, text, name, NO_PLAN);
  const wanted = {
    calibration: output.calibration,
    fixture: usesFixture ? output.fixture : undefined,
  };
  return resolveCorrections(wanted, { name, text, fail, readReference });
}

export function parseKit(text: string, name: string): Kit {
  return parseYaml(
    kit,
    text,
    name,
    'this is not a calibration kit. A kit needs at least a line such as "open: { delay: 29 ps, c0: 49.4 }".',
  ).output;
}

const NO_PLAN =
  'this is not a plan. A plan needs at least a line such as "model: { type: dual-band, f1: 0.9 GHz, f2: 1.8 GHz, coupling: 15 }".';

/** `fail` gives a later error the line of its key. */
function parseYaml<T>(
  schema: v.GenericSchema<unknown, T>,
  text: string,
  name: string,
  ifNoKeys: string,
): { output: T; fail: Fail } {
  if (text.length > MAX_PLAN_BYTES) {
    throw new VnaCompareError('limit', `${name}: a plan may be 1 MB at most.`);
  }
  const lineCounter = new LineCounter();
  const place = (offset: number): string => `${name}:${lineCounter.linePos(offset).line}`;
  // Word processors leave no-break spaces, and old editors a bare CR; YAML knows neither.
  const source = text.replace(/\r\n?/g, '\n').replace(/[\u00a0\u202f]/g, ' ');
  const document = parseDocument(source, { lineCounter, prettyErrors: false, logLevel: 'error' });
  const [syntaxError] = document.errors;
  if (syntaxError) {
    const cause = syntaxError.message.split('\n')[0];
    throw new VnaCompareError(
      'plan',
      `${place(syntaxError.pos[0])}: this is not valid YAML: ${cause}.`,
    );
  }
  if (!isMap(document.contents)) throw new VnaCompareError('plan', `${name}: ${ifNoKeys}`);
  const fail: Fail = (path, message) => {
    const key = path.map((part) => (typeof part === 'number' ? `[${part + 1}]` : `.${part}`));
    throw new VnaCompareError(
      'plan',
      `${place(offsetOfKey(document, path))}: ${key.join('').slice(1)} ${message}`,
    );
  };
  const { success, output, issues } = v.safeParse(schema, plainData(document, name));
  if (success) return { output, fail };
  // A misspelt key is also a missing one; the misspelling is the cause.
  const issue = issues.find(({ message }) => message.startsWith(UNKNOWN_KEY)) ?? issues[0];
  return fail(
    (issue.path ?? []).map(({ key }) => key as string | number),
    issue.message,
  );
}

function plainData(document: Document, name: string): unknown {
  try {
    joinDecimalCommas(document);
    return document.toJS({ maxAliasCount: MAX_ALIASES });
  } catch (error) {
    throw new VnaCompareError(
      'plan',
      `${name}: its aliases or nesting cannot be followed: ${messageOf(error)}.`,
    );
  }
}

/**
 * Within braces or brackets, YAML splits `0,9 GHz` at the comma. No key starts with a digit and no
 * list but those of ports and halves holds more than two numbers, so the halves can be joined again without guessing.
 */
function joinDecimalCommas(document: Document): void {
  const join = (whole: unknown, fraction: unknown): boolean => {
    if (!isScalar(whole) || !isScalar(fraction) || !whole.range || !fraction.range) return false;
    const joined = `${whole.source},${fraction.source}`;
    if (fraction.range[0] !== whole.range[1] + 1 || !/^[+-]?\d+,\d/.test(joined)) return false;
    whole.value = joined;
    return true;
  };
  visit(document, {
    Map(_, map) {
      map.items = map.items.filter(
        (pair, i, pairs) => !(i > 0 && pair.value === null && join(pairs[i - 1].value, pair.key)),
      );
    },
    Seq(_, seq, above) {
      const pair = above.at(-1);
      if (
        seq.items.length <= 2 ||
        (isPair(pair) && ['halves', 'ports', 'labels', 'differential'].includes(String(pair.key)))
      )
        return;
      for (let i = 1; i < seq.items.length; i++) {
        if (join(seq.items[i - 1], seq.items[i])) seq.items.splice(i, 1);
      }
    },
  });
}

/** Where the key stands in the text or, if it is missing, the nearest key above it. */
function offsetOfKey(document: Document, path: KeyPath): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const part of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => String(key) === part) : undefined;
    node = isSeq(node) ? node.items[Number(part)] : pair?.value;
    const marker = pair?.key ?? node;
    if (isNode(marker) && marker.range) offset = marker.range[0];
  }
  return offset;
}
