// Gauge R&R by a crossed analysis of variance (AIAG, Measurement Systems Analysis, 4th edition).
import { mean } from '../network/numeric.js';

/** By part, operator and trial. Every part has each operator, and each of those the same number of trials. */
export type GaugeValues = readonly (readonly (readonly number[])[])[];

/** As standard deviations. */
export interface Variation {
  readonly repeatability: number;
  /** Between operators, with their interaction with the parts. */
  readonly reproducibility: number;
  readonly grr: number;
  readonly partVariation: number;
  readonly isInteractionPooled: boolean;
}

/** The interaction is pooled with the error only if chance explains it this easily. A lower level would hide more of it. */
const POOLING_LEVEL = 0.25;
const STEPS = 2000;

/**
 * The chance that F, with these degrees of freedom, exceeds a ratio. With F = (d2/d1)·tan²θ,
 * the density of θ is sin^(d1−1)·cos^(d2−1), which is smooth enough to be summed.
 */
export function chanceOfLargerF(ratio: number, d1: number, d2: number): number {
  const logDensity = (angle: number): number =>
    (d1 - 1) * Math.log(Math.sin(angle)) + (d2 - 1) * Math.log(Math.cos(angle));
  const scale = logDensity(Math.atan(Math.sqrt(d1 / d2)));
  const area = (from: number, to: number): number => {
    const step = (to - from) / STEPS;
    let sum = 0;
    for (let k = 0; k < STEPS && step > 0; k++)
      sum += Math.exp(logDensity(from + (k + 0.5) * step) - scale);
    return sum * step;
  };
  const edge = Math.atan(Math.sqrt((d1 * ratio) / d2));
  const beyond = area(edge, Math.PI / 2);
  return beyond / (beyond + area(0, edge));
}

function squaresAbout(center: number, values: readonly number[]): number {
  return values.reduce((sum, value) => sum + (value - center) ** 2, 0);
}

export function variationOf(readings: GaugeValues): Variation {
  const [parts, operators, trials] = [readings.length, readings[0].length, readings[0][0].length];
  const cells = readings.map((ofPart) => ofPart.map(mean));
  const grand = mean(cells.flat());
  const ofParts = operators * trials * squaresAbout(grand, cells.map(mean));
  const ofOperators =
    parts *
    trials *
    squaresAbout(
      grand,
      cells[0].map((_, k) => mean(cells.map((row) => row[k]))),
    );
  const ofInteraction = Math.max(
    0,
    trials * squaresAbout(grand, cells.flat()) - ofParts - ofOperators,
  );
  const ofError = readings.flat().reduce((sum, cell) => sum + squaresAbout(mean(cell), cell), 0);
  const interactionFreedom = (parts - 1) * (operators - 1);
  const errorFreedom = parts * operators * (trials - 1);
  const ratio = ofInteraction / interactionFreedom / (ofError / errorFreedom);
  const isInteractionPooled =
    operators === 1 ||
    ofInteraction === 0 ||
    chanceOfLargerF(ratio, interactionFreedom, errorFreedom) > POOLING_LEVEL;
  const pooled = (ofInteraction + ofError) / (interactionFreedom + errorFreedom);
  const error = isInteractionPooled ? pooled : ofError / errorFreedom;
  const interaction = isInteractionPooled ? pooled : ofInteraction / interactionFreedom;
  const operatorVariance =
    operators > 1
      ? Math.max(0, (ofOperators / (operators - 1) - interaction) / (parts * trials))
      : 0;
  const reproducibility = Math.sqrt(operatorVariance + Math.max(0, (interaction - error) / trials));
  return {
    repeatability: Math.sqrt(error),
    reproducibility,
    grr: Math.hypot(Math.sqrt(error), reproducibility),
    partVariation: Math.sqrt(
      Math.max(0, (ofParts / (parts - 1) - interaction) / (operators * trials)),
    ),
    isInteractionPooled,
  };
}
