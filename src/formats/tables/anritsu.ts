// Anritsu's VectorStar and ShockLine head a column with its format and its trace's number, such as
// LOGMAG1 or PHASE2.DEG. Lines above list each trace's parameter and graph.
import type { Column } from './columns.js';

const HEADING = /^([A-Z]+)(\d+)(?:\.(\w+))?$/i;
/** On these graphs the real and imaginary parts may be ohms or siemens. */
const OF_IMPEDANCE = /smi|imp|adm/i;

export function withAnritsuTerms(
  columns: readonly Column[],
  comments: readonly string[],
): readonly Column[] {
  const [parameters, graphs] = ['PARAMETER:', 'GRAPH:'].map((key) =>
    (comments.findLast((line) => line.toUpperCase().startsWith(key)) ?? '')
      .slice(key.length)
      .split(/[,;\t]/)
      .map((cell) => cell.trim())
      .filter(Boolean),
  );
  const traces = [
    ...new Set(columns.flatMap(({ heading }) => HEADING.exec(heading)?.[2] ?? [])),
  ].sort((a, b) => Number(a) - Number(b));
  if (parameters.length !== traces.length) return columns;
  return columns.map((column) => {
    const match = HEADING.exec(column.heading);
    if (!match) return column;
    const [, format, trace, unit = ''] = match;
    const k = traces.indexOf(trace);
    const isImpedance = /^(re|im)/i.test(format) && OF_IMPEDANCE.test(graphs[k] ?? '');
    return isImpedance ? column : { ...column, meaning: `${parameters[k]} ${format} ${unit}` };
  });
}
