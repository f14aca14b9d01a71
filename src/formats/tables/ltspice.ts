// LTspice's Cartesian export has one cell, "re,im", under each heading such as S21(v1).
const HEADINGS = /^Freq\.(?:\tS\d\d\(\w+\))+(?=\r?\n[^\t\n]+\t[-+.\de]+e[-+]\d+,)/;

export const LTSPICE_HEADING = /^re S\d\d$/;

/** Gives each of the two parts a column. Any other text is left as it is. */
export function withLtspiceColumns(text: string): string {
  const headings = HEADINGS.exec(text)?.[0];
  return headings
    ? headings.replace(/(S\d\d)\(\w+\)/g, 're $1\tim $1') +
        text.slice(headings.length).replaceAll(',', '\t')
    : text;
}
