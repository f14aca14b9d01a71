import fs from 'node:fs';
import path from 'node:path';
import { decodeText } from '../formats/text.js';
import { VnaCompareError } from '../network/errors.js';
import { BUILT_IN_PLANS } from '../plan/built-in.js';
import { MAX_PLAN_BYTES, parsePlan } from '../plan/parse.js';
import type { Plan } from '../plan/plan.js';
import { readBytes } from './files.js';
import { loadNetwork } from './networks.js';

/** A built-in plan by its name, or a plan file. Paths in a file are relative to it. */
export function loadPlan(nameOrPath: string): Plan {
  if (Object.hasOwn(BUILT_IN_PLANS, nameOrPath)) {
    return parsePlan(BUILT_IN_PLANS[nameOrPath], nameOrPath);
  }
  if (!fs.existsSync(nameOrPath)) {
    throw new VnaCompareError(
      'plan',
      `${nameOrPath}: there is no such plan file. The built-in plans are ${Object.keys(BUILT_IN_PLANS).join(' and ')}.`,
    );
  }
  return parsePlan(decodeText(readBytes(nameOrPath, MAX_PLAN_BYTES)), nameOrPath, (file) => {
    const { network, sources } = loadNetwork(path.resolve(path.dirname(nameOrPath), file));
    return { network, sha256: sources[0].sha256 };
  });
}
