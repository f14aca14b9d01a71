// A launch's echo comes back before the part's, so it can be seen on the part's own reflections.
import { offsetOf, termState, type Network } from '../network/network.js';
import { largestStepHz, spanOf } from '../network/sweep.js';

/** Round trips from the start of the connector. */
const ECHO_SECONDS = [0, 70e-12, 140e-12];
/** Under a Hann window an echo is this many reciprocal spans wide on each side. */
const HALF_WIDTH = 2.3;
/** With fewer, the part's own ringing would wrap round onto the launch. */
const MIN_STEPS = 60;

/**
 * The size of the echo from the connector at one port, over the middle of the sweep. The connector
 * lies `outsideSeconds` outside the data's plane, and the part `feedSeconds` behind it, one way.
 * Null where the sweep is too narrow or too coarse to tell the two apart.
 */
export function launchEcho(
  network: Network,
  port: number,
  outsideSeconds: number,
  feedSeconds: number,
): number | null {
  const { frequenciesHz, s, ports } = network;
  const [lowHz, highHz] = spanOf(frequenciesHz);
  const spanHz = highHz - lowHz;
  const times = ECHO_SECONDS.filter(
    (seconds) => (2 * feedSeconds - seconds) * spanHz >= HALF_WIDTH,
  );
  const stepHz = largestStepHz(frequenciesHz, [lowHz, highHz]);
  const isFine = stepHz * MIN_STEPS <= spanHz && stepHz * feedSeconds < 0.1;
  if (times.length === 0 || !isFine || termState(network, port, port) !== 'complex') return null;
  const sums = times.map(() => ({ re: 0, im: 0 }));
  let total = 0;
  for (let point = 1; point < frequenciesHz.length - 1; point++) {
    const hz = frequenciesHz[point];
    const weight =
      Math.sin((Math.PI * (hz - lowHz)) / spanHz) ** 2 *
      (frequenciesHz[point + 1] - frequenciesHz[point - 1]);
    const at = offsetOf(ports, point, port, port);
    total += weight;
    for (let k = 0; k < times.length; k++) {
      const rad = 2 * Math.PI * hz * (times[k] - 2 * outsideSeconds);
      const cos = weight * Math.cos(rad);
      const sin = weight * Math.sin(rad);
      sums[k].re += s[at] * cos - s[at + 1] * sin;
      sums[k].im += s[at] * sin + s[at + 1] * cos;
    }
  }
  return Math.max(...sums.map(({ re, im }) => Math.hypot(re, im))) / total;
}
