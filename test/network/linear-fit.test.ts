import { describe, expect, it } from 'vitest';
import { fitCurves, fitLine, fitPolynomial } from '../../src/network/linear-fit.js';
import { linearSweepHz } from '../../src/network/network.js';

describe('linear least squares', () => {
  it('counts a point of weight 2 as two points', () => {
    const weighted = fitCurves(
      [
        [1, 1, 1],
        [0, 1, 3],
      ],
      [1, 0, 5],
      [1, 2, 1],
    );
    const repeated = fitCurves(
      [
        [1, 1, 1, 1],
        [0, 1, 1, 3],
      ],
      [1, 0, 0, 5],
    );
    weighted.forEach((factor, k) => expect(factor).toBeCloseTo(repeated[k], 12));
  });

  it('gives a line with its weighted means and its spread', () => {
    const line = fitLine([0, 1, 3], [1, 0, 5], [1, 2, 1]);
    expect(line).toEqual({ slope: 7.5 / 4.75, meanX: 1.25, meanY: 1.5, spreadX: 4.75 });
  });

  it('loses no digits on a narrow span far from 0 Hz', () => {
    const frequenciesHz = linearSweepHz(40e9, 40e9 + 100, 101);
    const offsetsHz = Array.from(frequenciesHz, (hz) => hz - 40e9);
    expect(fitLine([...frequenciesHz], offsetsHz).slope).toBeCloseTo(1, 12);
    const cubic = fitPolynomial(frequenciesHz, (point) => offsetsHz[point] ** 3, [10, 90], 3);
    expect(cubic.at(40e9 + 20)).toBeCloseTo(8000, 6);
    expect(cubic.slopeAt(40e9 + 20)).toBeCloseTo(1200, 6);
  });
});
