// The person at the bench, who moves the cables and presses Enter.
import { createInterface } from 'node:readline';
import { interrupted } from '../../../drivers/transport/failures.js';
import { VnaCompareError } from '../../network/errors.js';
import type { Warning } from '../../network/warnings.js';
import { printNote, printWarnings } from '../output.js';

export class Operator {
  /** Each is said at once, while the operator can still act on it, and again at the end. */
  readonly warnings: Warning[] = [];
  private lines?: ReturnType<typeof createInterface>;
  private answers?: AsyncIterator<string>;

  constructor(private readonly signal: AbortSignal) {}

  /** Resolves once the step is ready to be measured. */
  async prepare(title: string, instructions: readonly string[]): Promise<void> {
    await this.ask(title, instructions, 'Press Enter to measure.', /^$/);
  }

  /** For a step that may be left out. */
  async offer(
    title: string,
    instructions: readonly string[],
  ): Promise<'measure' | 'skip' | 'finish'> {
    const prompt = 'Press Enter to measure; or s to skip this one, or q to finish, then Enter.';
    const answer = await this.ask(title, instructions, prompt, /^(s(kip)?|q(uit)?)?$/);
    return answer === '' ? 'measure' : answer.startsWith('s') ? 'skip' : 'finish';
  }

  warn(warnings: readonly Warning[]): void {
    const news = warnings.filter(
      ({ message }) => !this.warnings.some((known) => known.message === message),
    );
    printWarnings(news);
    this.warnings.push(...news);
  }

  close(): void {
    this.lines?.close();
  }

  private async ask(
    title: string,
    instructions: readonly string[],
    prompt: string,
    valid: RegExp,
  ): Promise<string> {
    const { signal } = this;
    // A capture that asks nothing leaves the input alone.
    this.lines ??= createInterface({ input: process.stdin, terminal: false, signal });
    this.answers ??= this.lines[Symbol.asyncIterator]();
    printNote(`\n${[title, ...instructions].join('\n  ')}`);
    for (;;) {
      printNote(prompt);
      const line = await this.answers.next();
      if (signal.aborted) throw interrupted();
      if (line.done) {
        throw new VnaCompareError(
          'usage',
          'This takes several connections, and the input ended with no answer. Run it in a terminal.',
        );
      }
      const answer = line.value.trim().toLowerCase();
      if (valid.test(answer)) return answer;
    }
  }
}
