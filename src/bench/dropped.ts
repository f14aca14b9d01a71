// The files that were dropped on the page, and the plan that they are shown with. They stay in memory.
import path from 'node:path';
import { deviceInName } from '../formats/sets/names.js';
import { decodeText } from '../formats/text/text.js';
import type { LoadedNetwork } from '../io/device.js';
import { isPlanName } from '../io/files.js';
import { guessPlan } from '../io/guess.js';
import { loadFrom, referenceReader } from '../io/networks.js';
import { messageOf, VnaCompareError } from '../network/errors.js';
import { groupBy } from '../network/groups.js';
import { parsePlan } from '../plan/parse.js';
import type { Plan } from '../plan/plan.js';
import { fewestPorts } from '../plan/ports.js';
import { setNameOf } from '../lot/sets.js';
import type { Desk, DroppedPart } from './protocol.js';

const MAX_FILES = 200;
const MAX_BYTES = 256 * 2 ** 20;

/** A name alone, from a path of any system. */
const nameOf = (file: string): string => path.win32.basename(file);

export class Dropped {
  plan: Plan | null;
  private readonly files = new Map<string, Uint8Array>();
  private planText: string;
  private planKind: Desk['planKind'];
  private planProblem: Desk['planProblem'] = null;
  private planFiles: readonly string[] = [];
  /** The plan of the command line has read its files from the disk, and is not read again. */
  private isFromPage = false;

  constructor(plan: Plan | undefined, isFixed: boolean) {
    this.plan = plan ?? null;
    this.planText = plan?.text ?? '';
    this.planKind = !plan ? 'none' : isFixed ? 'fixed' : 'given';
  }

  get desk(): Desk {
    const { planText, planKind, planProblem } = this;
    return {
      parts: this.parts(),
      planFiles: this.planFiles.filter((name) => this.files.has(name)),
      planText,
      planKind,
      planProblem,
    };
  }

  add(given: string, bytes: Uint8Array): void {
    const name = nameOf(given);
    if (isPlanName(name) || /\.json$/i.test(name)) return this.setPlanText(decodeText(bytes));
    const others = [...this.files].filter(([own]) => own !== name);
    if (
      others.length >= MAX_FILES ||
      others.reduce((sum, [, own]) => sum + own.length, bytes.length) > MAX_BYTES
    )
      throw new VnaCompareError(
        'limit',
        `${name}: the page holds ${MAX_FILES} files and 256 MB at most. Remove some first.`,
      );
    this.files.delete(name);
    this.files.set(name, bytes);
  }

  remove(names: readonly string[]): void {
    for (const name of names) this.files.delete(name);
  }

  /** Once some files have come or gone. A guess follows the newest part that can be read, and a plan may have been waiting for them. */
  settle(): void {
    if (this.planKind === 'given' && this.isFromPage) this.readPlan();
    if (this.planKind !== 'none' && this.planKind !== 'guessed') return;
    [this.plan, this.planText, this.planKind] = [null, '', 'none'];
    for (const { name } of this.parts().reverse()) {
      try {
        return this.guessFrom(name, 'guessed');
      } catch (error) {
        if (!(error instanceof VnaCompareError)) throw error;
      }
    }
  }

  guessFrom(part: string, kind: Desk['planKind'] = 'given'): void {
    this.setPlanText(
      guessPlan(this.load(part, null).network, part.replace(/\.\w+$/, ''), part).text,
    );
    this.planKind = kind;
  }

  /** A text with an error is kept for the editor, and the last plan that had none stays in use. */
  setPlanText(text: string): void {
    if (this.planKind === 'fixed')
      throw new VnaCompareError(
        'usage',
        'This bench judges its units by the plan that it was started with. Start it again to use another.',
      );
    [this.planText, this.planKind, this.isFromPage] = [text, 'given', true];
    this.readPlan();
  }

  usePlan(plan: Plan): void {
    [this.plan, this.planText] = [plan, plan.text];
  }

  load(part: string, plan = this.plan): LoadedNetwork {
    const { files } = this.parts().find(({ name }) => name === part) ?? { files: [part] };
    return loadFrom((file) => this.bytesOf(file), files, {
      calibration: plan?.calibration,
      fewestPorts: plan ? fewestPorts(plan) : 1,
    });
  }

  /** The one way to a file's bytes, so that a plan from the page can reach nothing on the disk. */
  private bytesOf(file: string): Uint8Array {
    const bytes = this.files.get(nameOf(file));
    if (bytes) return bytes;
    throw new VnaCompareError(
      'file',
      `${file}: no file of that name has been dropped on the page. Drop it too.`,
    );
  }

  private readPlan(): void {
    const named: string[] = [];
    const read = referenceReader((file) => (named.push(nameOf(file)), this.bytesOf(file)));
    try {
      [this.plan, this.planProblem] = [parsePlan(this.planText, 'plan', read), null];
    } catch (error) {
      if (!(error instanceof VnaCompareError)) throw error;
      const [, line, message] = /^plan(?::(\d+))?: (.*)$/s.exec(error.message) ?? [];
      this.planProblem = { line: line ? Number(line) : null, message: message ?? messageOf(error) };
    }
    this.planFiles = [...new Set(named)];
  }

  private parts(): DroppedPart[] {
    const { plan } = this;
    const isGiven = plan !== null && this.planKind !== 'guessed';
    const named = [...this.files.keys()]
      .filter((file) => !this.planFiles.includes(file))
      .map((file) => ({ file, set: isGiven ? setNameOf(file, plan) : deviceInName(file, false) }));
    return groupBy(named, ({ file, set }) => (set === null ? file : `/${set.toLowerCase()}`)).map(
      (group) => ({
        name:
          group.length === 1 ? group[0].file : `${group[0].set || 'set'} (${group.length} files)`,
        files: group.map(({ file }) => file).sort(),
      }),
    );
  }
}
