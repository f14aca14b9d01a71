import { VnaCompareError } from '../../network/errors.js';
import { offsetOf, type Network } from '../../network/network.js';
import type { ValueFormat } from '../reading.js';
import { END_LINE, headerLines } from '../stamp.js';
import { fromRectangular } from '../values.js';

export interface WriteOptions {
  /** The default, `ri`, reads back to the last bit. */
  readonly values?: ValueFormat;
  /** The default is 1, unless the ports differ in reference impedance. */
  readonly version?: 1 | 2;
}

export function writeTouchstone(network: Network, options: WriteOptions = {}): string {
  const { ports, frequenciesHz, referenceOhms, s } = network;
  const isUniform = referenceOhms.every((ohms) => ohms === referenceOhms[0]);
  const { values = 'ri', version = isUniform ? 1 : 2 } = options;
  if (version === 1 && !isUniform) {
    throw new VnaCompareError(
      'usage',
      `Touchstone 1 has one reference impedance, and these ports have ${referenceOhms.join('/')} Ω. Renormalise them, or write version 2.`,
    );
  }
  const optionLine = `# Hz S ${values.toUpperCase()} R ${referenceOhms[0]}`;
  const keywords = [
    '[Version] 2.0',
    optionLine,
    `[Number of Ports] ${ports}`,
    ...(ports === 2 ? ['[Two-Port Data Order] 21_12'] : []),
    `[Number of Frequencies] ${frequenciesHz.length}`,
    // On a line of their own, the only place where older scikit-rf looks for them.
    ...(isUniform ? [] : ['[Reference]', referenceOhms.join(' ')]),
    '[Network Data]',
  ];
  const lines = [
    ...headerLines(network).map((line) => `! ${line}`.trimEnd()),
    ...(version === 1 ? [optionLine] : keywords),
  ];
  frequenciesHz.forEach((hz, point) => {
    const words: (string | number)[] = [hz];
    for (let i = 0; i < ports; i++) {
      for (let j = 0; j < ports; j++) {
        // A two-port goes by columns on one line; others go by rows, four values to a line.
        if (ports > 2 && j % 4 === 0 && i + j > 0) {
          lines.push(words.join(' '));
          words.splice(0, words.length, ' ');
        }
        const at = ports === 2 ? offsetOf(ports, point, j, i) : offsetOf(ports, point, i, j);
        words.push(...fromRectangular(s[at], s[at + 1], values));
      }
    }
    lines.push(words.join(' '));
  });
  lines.push(version === 2 ? '[End]' : `! ${END_LINE}`);
  return `${lines.join('\n')}\n`;
}
