// The files that were dropped on the page, and the plan that they are shown with. They stay in memory.
import path from 'node:path';
import { stringify } from 'yaml';
import { deviceInName } from '../formats/sets/names.js';
import { decodeText } from '../formats/text/text.js';
import { findPart, keysOfFound, type NamedData } from '../io/against-file.js';
import type { LoadedNetwork } from '../io/device.js';
import { isPlanName } from '../io/files.js';
import { guessPlan } from '../io/guess.js';
import { loadFrom, referenceReader } from '../io/networks.js';
import { setNameOf } from '../lot/sets.js';
import { messageOf, VnaCompareError } from '../network/errors.js';
import { groupBy } from '../network/groups.js';
import { isFromSolver } from '../network/provenance.js';
import { aKind } from '../parts/kind.js';
import { kindOf } from '../parts/kinds.js';
import { parsePlan } from '../plan/parse.js';
import type { Plan } from '../plan/plan.js';
import { fewestPorts } from '../plan/ports.js';
import type { Desk, DroppedPart } from './protocol.js';

const MAX_FILES = 200;
const MAX_BYTES = 256 * 2 ** 20;

const SIMULATION_NAME =
  /simul|(?<![a-z])(?:sim|model|ideal|em|hfss|cst|ads|sonnet|openems)(?![a-z])/i;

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
    [this.plan, this.planText, this.planKind, this.planFiles] = [null, '', 'none', []];
    const names = this.parts()
      .map(({ name }) => name)
      .reverse();
    const model = this.simulationAmong(names);
    const tries = [
      ...(model === null
        ? []
        : names.filter((name) => name !== model).map((name) => [name, model] as const)),
      ...names.map((name) => [name, null] as const),
    ];
    for (const [name, against] of tries) {
      try {
        return this.guessFrom(name, 'guessed', against);
      } catch (error) {
        if (!(error instanceof VnaCompareError)) throw error;
      }
    }
  }

  /** With a `model`, the plan compares the part with that one, as `compare --model` does. */
  guessFrom(part: string, kind: Desk['planKind'] = 'given', model: string | null = null): void {
    const { network } = this.load(part, null);
    this.setPlanText(
      model === null
        ? guessPlan(network, part.replace(/\.\w+$/, ''), part).text
        : this.planAgainst({ network, name: part }, model),
    );
    this.planKind = kind;
  }

  private planAgainst(part: NamedData, model: string): string {
    const { network, sources } = this.load(model, null);
    const { found, warnings } = findPart(part, { network, name: model });
    const paths = sources.map((source) => source.path);
    const remarks = [
      `The model was taken for ${aKind(kindOf(found))}: ${found.reason}.`,
      ...warnings.map(({ message }) => message),
    ];
    const comments = remarks.map((remark) => `# ${remark.replace(/\s+/g, ' ')}\n`).join('');
    return comments + stringify(keysOfFound(found, paths.length > 1 ? paths : paths[0]));
  }

  /** The one part of several whose header or name says that it is a simulation, if there is just one. */
  private simulationAmong(names: readonly string[]): string | null {
    const isSaid = (name: string): boolean => {
      try {
        return isFromSolver(this.load(name, null).network);
      } catch (error) {
        if (!(error instanceof VnaCompareError)) throw error;
        return false;
      }
    };
    const isNamed = (name: string): boolean => SIMULATION_NAME.test(name);
    const only = (test: (name: string) => boolean): string | null => {
      const own = names.length > 1 ? names.filter(test) : [];
      return own.length === 1 ? own[0] : null;
    };
    return only(isSaid) ?? only(isNamed);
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
