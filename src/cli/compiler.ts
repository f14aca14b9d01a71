import v8 from 'node:v8';

/**
 * Every thread of a lot compiles the analysis for itself. Left to its defaults, V8 spends a quarter of the
 * run on that, mostly on code that is hardly hot. Only plain budgets may be changed while it runs: a new
 * --max-inlined-bytecode-size crashes a compilation that is under way. The second flag ends with Node 20.
 */
export function compileSparingly(): void {
  v8.setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');
  if (process.versions.node.startsWith('20.')) v8.setFlagsFromString('--interrupt-budget=500000');
}
