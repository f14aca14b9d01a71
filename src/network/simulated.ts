// Whether a header says that its own data is simulated. A mere mention of a simulation does not.

export const SIMULATED_MARK = 'SIMULATED data, not a measurement';

/** Ours, in every release: at the start of a line, or as the serial number of our simulated analyzer. */
const OUR_MARK = /^SIMULATED(?:$|:| \(| data\b)|^Instrument:.*\bSIMULATED\b|,SIMULATED,/;

const SOLVERS =
  'openEMS|HFSS|Electronics ?Desktop|CST|Sonnet|IE3D|Momentum|SP\\d*\\.SP block|AWR|Microwave Office|AXIEM|Qucs\\w*|LTspice|ngspice|Xyce|Spectre|COMSOL|FEKO|XFdtd|Genesys|EMPro|RFPro|Advanced Design System|Ansoft|Ansys|SIwave|Q3D|EMX|WIPL-D|Empire XPU|Simbeor|HyperLynx';
const DATA = '(?:file|data|\\w*-?parameters|results?|values|response)';

/** What may stand before a solver's name, where it is the author of the file. */
const AUTHOR_LEADS = [
  '^\\W*(?:(?:Agilent|Keysight|Zeland|Mentor|ADS) )*',
  '^(?:from|source|solver|simulator|tool|program|software|generator) ?: *(?:\\w+ )?',
  '\\b(?:generated|written|created|exported|produced|saved|computed|calculated|solved|simulation)\\b.{0,40}\\b(?:by|with|from|using|in):? (?:\\w+ ){0,2}',
  `\\b${DATA} (?:from|by) (?:\\w+ )?`,
];
const BY_SOLVER = new RegExp(`(?:${AUTHOR_LEADS.join('|')})(?:${SOLVERS})\\b`, 'i');

const SIMULATED = /\b(?:simulated|simulation of)\b/i;
/** As in "These values were simulated", or "This is a simulation of". */
const OF_THIS_DATA = new RegExp(
  `\\b(?:this|these|${DATA}) (?:is|are|was|were|ha(?:s|ve) been|holds|contains|comes? from) (?:[\\w-]+ ){0,2}$`,
  'i',
);
/** As in "close to simulated", or "the simulated response": the sentence is about something else. */
const IN_A_PHRASE = /\b(?:the|its|our|my|their|to|from|with|of|in|for|under|after|was|were)\b/i;

/** Earlier in the line, these show that the simulation is only referred to. */
const REFERS =
  /\b(?:(?<!not (?:a )?)measure(?:d|ment)|captured|tested|built|tuned|designed|de-?embedded|compar\w+|agree\w*|matches|differ(?:s|ence)?|expected|see|cf|vs|versus|than|against|(?:un)?like)\b|\b(?:as|per|not|never|no)(?: a)? $/i;
/** Later in the line, these show that it quotes a simulation, points to one, or goes on to the measurement. */
const GOES_ON =
  /^[^.;,]*?(?:\b(?:predict(?:s|ed)|gave|gives|show(?:s|ed)|agrees|matches|differs|(?:is|are) (?:in|at|on))\b|(?:[:=]|\b(?:is|was)) *[-+]?[\d.]+ ?(?:dB|%))|(?:[,;.]|\b(?:and|then)) measured\b/i;
/** A real part is tested under these. */
const TEST_CONDITION = /^ (?:altitude|age?ing|vibration|shock|rain|load|tissue)\b/i;
/** Our accounts of a correction or a warning may name other files. */
const OUR_PROSE = /^(?:Applied |Warning:)/;

function saysSimulated(line: string): boolean {
  const match = SIMULATED.exec(line);
  if (!match) return false;
  const before = line.slice(0, match.index);
  const after = line.slice(match.index + match[0].length);
  if (REFERS.test(before) || GOES_ON.test(after) || TEST_CONDITION.test(after)) return false;
  const clause = before.split(/[.,;:(]| - /).at(-1) ?? '';
  return OF_THIS_DATA.test(clause) || !IN_A_PHRASE.test(clause);
}

/** A maker's measured file may name the programs that it is meant for, so a solver counts only as its author. */
function namesSolverAsAuthor(line: string): boolean {
  const match = BY_SOLVER.exec(line);
  if (!match) return false;
  const end = match.index + match[0].length;
  return !REFERS.test(line.slice(0, end)) && !GOES_ON.test(line.slice(end));
}

/** A line that ends in one of these words runs on into the next. */
const RUNS_ON = /\b(?:the|its|our|with|to|against|than|as)$/;
/** A banner or a note is shorter, and the patterns above are slow on a line without end. */
const MAX_CHARACTERS = 1000;

/** The lines must be trimmed. */
export function isSaidSimulated(lines: readonly string[]): boolean {
  return lines.some((line, k) => {
    if (OUR_MARK.test(line)) return true;
    if (OUR_PROSE.test(line)) return false;
    const earlier = k > 0 && RUNS_ON.test(lines[k - 1]) ? `${lines[k - 1]} ` : '';
    const sentence = (earlier + line).slice(0, MAX_CHARACTERS);
    return saysSimulated(sentence) || namesSolverAsAuthor(sentence);
  });
}

/** These also plot and export data that was measured. */
const CIRCUIT_SIMULATOR = /\.SP block|AWR|Microwave Office|Qucs|Genesys|Advanced Design System/i;

/** The line that names a circuit simulator as the author, if nothing else marks the data as simulated. */
export function circuitSimulatorLine(lines: readonly string[]): string | undefined {
  const marks = lines.map((line) => line.trim()).filter((line) => isSaidSimulated([line]));
  return marks.every((line) => CIRCUIT_SIMULATOR.test(line)) ? marks.at(0) : undefined;
}
