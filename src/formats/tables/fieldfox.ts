// A FieldFox has no line of headings. Comments above each block name its traces and their units:
// "! DATA Freq,S11", "! FREQ UNIT Hz", and "! DATA UNIT dB" or for two columns "! XDATA UNIT" and "! YDATA UNIT".

export const FIELDFOX_MARK = /^"?!\s*FILETYPE CSV\b/i;

/** The headings for the block that follows these comments, or undefined if they are not a FieldFox's. */
export function fieldFoxHeading(comments: readonly string[]): string | undefined {
  const start = comments.findLastIndex((line) => /^DATA\s+Freq\w*\s*[,;\t]/i.test(line));
  if (start < 0) return undefined;
  const unitOf = (key: string): string | undefined =>
    comments
      .slice(start)
      .find((line) => line.startsWith(`${key} UNIT`))
      ?.slice(`${key} UNIT`.length)
      .trim();
  const delimiter = /[,;\t]/.exec(comments[start])?.[0] ?? ',';
  const [x, y] = [unitOf('XDATA'), unitOf('YDATA')];
  const units = x && y ? [x, y] : [unitOf('DATA') ?? ''];
  const traces = comments[start].split(delimiter).slice(1);
  const headings = traces.flatMap((trace) => units.map((unit) => `${trace} ${unit}`));
  return [`Freq ${unitOf('FREQ') ?? ''}`, ...headings].join(delimiter);
}
