import type { Network } from './network.js';
import { FREQUENCY_TOLERANCE, indexRange } from './transform.js';

/**
 * The network at those of the frequencies that lie within its own span; nothing is extrapolated.
 * Magnitude and phase are interpolated apart: a chord in the complex plane would cut the corner
 * and show a long line as lossy.
 */
export function interpolate(network: Network, frequenciesHz: Float64Array): Network {
  const own = network.frequenciesHz;
  const last = own.length - 1;
  const targetsHz = frequenciesHz.slice(...indexRange(frequenciesHz, own[0], own[last]));
  const stride = network.ports ** 2 * 2;
  const s = new Float64Array(targetsHz.length * stride);
  let below = 0;
  targetsHz.forEach((hz, point) => {
    const slackHz = hz * FREQUENCY_TOLERANCE;
    while (below < last && own[below + 1] <= hz + slackHz) below++;
    const base = below * stride;
    if (below === last || hz - own[below] <= slackHz) {
      s.set(network.s.subarray(base, base + stride), point * stride);
      return;
    }
    const fraction = (hz - own[below]) / (own[below + 1] - own[below]);
    for (let i = 0; i < stride; i += 2) {
      const [re0, im0] = [network.s[base + i], network.s[base + i + 1]];
      const [re1, im1] = [network.s[base + stride + i], network.s[base + stride + i + 1]];
      const [size0, size1] = [Math.hypot(re0, im0), Math.hypot(re1, im1)];
      const turnRad = Math.atan2(re0 * im1 - im0 * re1, re0 * re1 + im0 * im1);
      const offset = point * stride + i;
      if (Math.abs(turnRad) >= Math.PI / 2 || size0 === 0 || size1 === 0) {
        // So large a turn is a pass through a null, where the chord is the true path.
        s[offset] = re0 + fraction * (re1 - re0);
        s[offset + 1] = im0 + fraction * (im1 - im0);
      } else {
        const size = size0 + fraction * (size1 - size0);
        const phaseRad = Math.atan2(im0, re0) + fraction * turnRad;
        s[offset] = size * Math.cos(phaseRad);
        s[offset + 1] = size * Math.sin(phaseRad);
      }
    }
  });
  return { ...network, frequenciesHz: targetsHz, s };
}
