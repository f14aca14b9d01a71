import { offsetOf, termsInState, type Network } from './network.js';
import { largestSingularValue } from './physical.js';

/**
 * The frequency-domain screening scores of IEEE 370-2020, from 0 to 100. They are for information:
 * noise on a trace that barely moves, such as a good coupler's isolation, pulls causality far down.
 */
export interface Quality {
  readonly passivityPercent: number | null;
  readonly reciprocityPercent: number | null;
  readonly causalityPercent: number | null;
  /** Why some are null. */
  readonly reason: string | null;
}

export function qualityOf(network: Network): Quality {
  const { ports, frequenciesHz, terms } = network;
  const isWhole = terms.every((state) => state === 'complex');
  const causalityPercent = causality(network);
  const reasons = [
    termsInState(network, 'unmeasured').length > 0 && 'some terms were not measured',
    termsInState(network, 'magnitude').length > 0 && 'some terms have no phase',
    ports === 1 && 'a one-port has no reciprocity',
    frequenciesHz.length < 3 && 'causality needs three points',
    isWhole &&
      frequenciesHz.length >= 3 &&
      causalityPercent === null &&
      'no trace turns in the complex plane',
  ];
  const asymmetry = (point: number): number => meanAsymmetry(network, point);
  const gain = (point: number): number => largestSingularValue(network, point);
  return {
    passivityPercent: isWhole ? score(frequenciesHz.length, gain, 1.00001) : null,
    reciprocityPercent: isWhole && ports > 1 ? score(frequenciesHz.length, asymmetry, 1e-6) : null,
    causalityPercent,
    reason: reasons.filter(Boolean).join('; ') || null,
  };
}

/** Each 0.1 by which a point is over the allowance costs the worth of one point. */
function score(points: number, measure: (point: number) => number, allowance: number): number {
  let lost = 0;
  for (let point = 0; point < points; point++)
    lost += Math.max(0, measure(point) - allowance) / 0.1;
  return (100 * Math.max(0, points - lost)) / points;
}

function meanAsymmetry({ ports, s }: Network, point: number): number {
  let sum = 0;
  for (let row = 1; row < ports; row++) {
    for (let column = 0; column < row; column++) {
      const [a, b] = [offsetOf(ports, point, row, column), offsetOf(ports, point, column, row)];
      sum += Math.hypot(s[a] - s[b], s[a + 1] - s[b + 1]);
    }
  }
  return (2 * sum) / (ports * (ports - 1));
}

/** A causal trace turns clockwise. The score is the clockwise share of the worst term's turning. */
function causality({ s, terms }: Network): number | null {
  const step = terms.length * 2;
  const shares = terms.flatMap((state, term) => {
    let [clockwise, total] = [0, 0];
    for (let i = term * 2 + step; state === 'complex' && i + step < s.length; i += step) {
      const turn =
        (s[i + step] - s[i]) * (s[i + 1] - s[i + 1 - step]) -
        (s[i + 1 + step] - s[i + 1]) * (s[i] - s[i - step]);
      clockwise += Math.max(0, turn);
      total += Math.abs(turn);
    }
    return total > 0 ? [100 * (clockwise / total)] : [];
  });
  return shares.length > 0 ? Math.min(...shares) : null;
}
