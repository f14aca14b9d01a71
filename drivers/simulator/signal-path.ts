// From the device to a trace: the analyzer's own errors, and what the operator has it do to the data. All pure.
import { embed } from '../../src/network/cascade.js';
import { complex, polar } from '../../src/network/complex.js';
import { buildNetwork, valueAt, type Device, type Network } from '../../src/network/network.js';
import { reciprocalTwoPort } from '../../src/network/trace.js';
import { addDelays, renormalize } from '../../src/network/transform.js';
import { fromDb } from '../../src/network/units.js';
import type { Channel, SimulatedTrace } from './channel.js';
import { impair } from './impairments.js';
import type { AnalyzerProfile } from './profiles.js';

/** What an uncorrected term shows as well as the device: a metre of cable at each port. */
const CABLES = { lossDb: 1, feedDelaySeconds: 4.8e-9 };
/** The small analyzers have short cables and poor ports: directivity, tracking and match at each. */
const SMALL_PORTS = [
  [0.06, 0.85, 0.12],
  [0.04, 0.75, 0.18],
];
const SMALL_CABLE_SECONDS = 0.4e-9;
/** The network that the fixture simulator takes off port 1. */
export const DEEMBEDDED_SECONDS = 30e-12;

/** A port with nothing on it is an open circuit, and a port of the device that is left over is matched. */
export function onPorts(network: Network, ports: number): Network {
  if (network.ports === ports) return network;
  const all = Array.from({ length: ports }, (_, port) => port);
  const ohms = all.map(() => network.referenceOhms[0]);
  return buildNetwork(network.frequenciesHz, ohms, (_, point) =>
    all.map((row) =>
      all.map((column) =>
        Math.max(row, column) < network.ports
          ? valueAt(network, point, row, column)
          : complex(Number(row === column)),
      ),
    ),
  );
}

export function uncorrected(device: Device, { family }: AnalyzerProfile): Device {
  if (!/vna/.test(family)) return impair(device, CABLES);
  return (frequenciesHz) => {
    const network = onPorts(device(frequenciesHz), 2);
    const ports = SMALL_PORTS.map(([directivity, tracking, match]) =>
      reciprocalTwoPort(frequenciesHz, network.referenceOhms[0], (hz) => {
        const turnRad = -2 * Math.PI * hz * SMALL_CABLE_SECONDS;
        return [
          polar(directivity, 1 + 0.3 * turnRad),
          polar(tracking, turnRad),
          polar(match, 2 + 1.7 * turnRad),
        ];
      }),
    );
    return embed(network, ports);
  };
}

/** A port's loss is played flat: the first that is included, or else the one at 0 Hz. */
function withoutExtensionLoss(
  network: Network,
  { extensionLossesDb, includesLoss }: Channel,
): Network {
  const { ports, s } = network;
  const gains = network.referenceOhms.map((_, port) =>
    fromDb(extensionLossesDb[1 + includesLoss.findIndex((pair) => pair[port])][port]),
  );
  if (gains.every((gain) => gain === 1)) return network;
  const gainOf = (term: number): number =>
    gains[Math.floor(term / ports) % ports] * gains[term % ports];
  return { ...network, s: s.map((value, i) => value * gainOf(i >> 1)) };
}

/** A receiver's extension turns only the terms that it measures, which are one row. */
function withReceiverExtension(network: Network, { receiverExtensionSeconds }: Channel): Network {
  if (!receiverExtensionSeconds.some(Boolean)) return network;
  const { frequenciesHz, referenceOhms } = network;
  return buildNetwork(frequenciesHz, referenceOhms, (_, point) =>
    referenceOhms.map((_, row) => {
      const by = polar(1, 2 * Math.PI * frequenciesHz[point] * receiverExtensionSeconds[row]);
      return referenceOhms.map((_, column) => {
        const { re, im } = valueAt(network, point, row, column);
        return complex(re * by.re - im * by.im, re * by.im + im * by.re);
      });
    }),
  );
}

/** Port extension, and then the fixture simulator. */
export function processed(network: Network, channel: Channel): Network {
  const { isExtended, isFixtureOn, isDeembedding, isConverting } = channel;
  const delaysSeconds = network.referenceOhms.map(
    (_, k) =>
      -(isExtended ? channel.extensionSeconds[k] : 0) -
      (isFixtureOn && isDeembedding && k === 0 ? DEEMBEDDED_SECONDS : 0),
  );
  const delayed = addDelays(network, delaysSeconds);
  const moved = isExtended
    ? withReceiverExtension(withoutExtensionLoss(delayed, channel), channel)
    : delayed;
  return isFixtureOn && isConverting
    ? renormalize(moved, channel.portOhms.slice(0, moved.ports))
    : moved;
}

/** A delay turns the phase. A gate, a transform or a balun is played only as a change that cannot be missed. */
export function withEffects(
  values: Float64Array,
  stimulusHz: Float64Array,
  trace: SimulatedTrace,
): Float64Array {
  const gain = trace.isGated || trace.isTransformed || trace.isBalanced ? 0.9 : 1;
  if (gain === 1 && trace.delaySeconds === 0 && trace.phaseDegrees === 0) return values;
  return values.map((_, i) => {
    const turnRad =
      2 * Math.PI * (stimulusHz[i >> 1] * trace.delaySeconds + trace.phaseDegrees / 360);
    const [re, im, by] = [values[i & ~1], values[i | 1], polar(gain, turnRad)];
    return i & 1 ? re * by.im + im * by.re : re * by.re - im * by.im;
  });
}
