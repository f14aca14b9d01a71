// Keysight's PNA family: N52xx, E836x, the USB and PXI models, and the E5080, which is sold as an ENA.
// The ENA's command for the trace count would delete the operator's measurements here.
import { asCount } from '../../scpi/values.js';
import type { Contact, Driver } from '../dialect.js';
import { fixtureQueries } from '../fixture-simulator.js';
import { parseIdentity } from '../identity.js';
import { checkQueries, leftToTrial } from '../scpi-checks.js';
import { segmentBandwidthQueries } from '../segment-bandwidth.js';
import { HEALTH_QUERIES } from '../health.js';
import { PNA_SOURCE, powerSwitchQueries } from '../source.js';
import { arm } from './measure.js';
import {
  optionalQueries,
  readSetup,
  removeOwnMeasurements,
  settingQueries,
  type PnaSetup,
} from './setup.js';

const PORT_COUNT = ':SYST:CAP:HARD:PORT:COUN?';

export async function open(contact: Contact): Promise<Driver<PnaSetup>> {
  const { scpi, answer, channel, signal, timeoutMs } = contact;
  const [count] = await scpi.probe([PORT_COUNT], { signal });
  // The models that lack the query have two ports.
  const portCount = count === null ? 2 : asCount(count, 999);
  const [calculate, sense] = [`:CALC${channel}`, `:SENS${channel}`];
  const needed = [
    ...[':SYST:CHAN:CAT?', `:SYST:MEAS:CAT? ${channel}`],
    ...[`${sense}:SWE:MODE?`, `${sense}:SWE:TIME?`, ...settingQueries(channel)],
  ];
  const optional = [
    PORT_COUNT,
    `${calculate}:PAR:CAT:EXT? DEF`,
    `${sense}:FOM?`,
    `${calculate}:PAR:MNUM?`,
    ...optionalQueries(channel),
    ...fixtureQueries(channel),
    ...[`:SOUR${channel}:POW1:MODE?`, ...powerSwitchQueries(channel, PNA_SOURCE)],
    ...[`${sense}:SEGM:POW:CONT?`, ...segmentBandwidthQueries(channel, 'pna'), ...HEALTH_QUERIES],
  ];
  return {
    identity: parseIdentity(answer),
    ports: portCount,
    readSetup: (call) => readSetup(scpi, channel, call),
    arm: (setup, job) => arm({ ...job, scpi, setup, portCount, timeoutMs }),
    async restore(undo, call) {
      await scpi.query(['*CLS', `${sense}:SWE:MODE HOLD`], call);
      await removeOwnMeasurements(scpi, channel, call);
      await scpi.send(undo, call);
    },
    distrust: () => scpi.distrust(),
    checkCommands: async (call) => [
      ...(await checkQueries(scpi, needed, optional, call)),
      ...leftToTrial([
        ...[`${calculate}:PAR:EXT`, `${sense}:SWE:MODE GRO;*OPC?`],
        ...[`${calculate}:PAR:CAT:EXT?`, `${calculate}[:MEAS]:DATA:SNP:PORTS?`],
        ...[`${calculate}:DATA? SDATA`, `${calculate}:PAR:DEL`],
      ]),
    ],
  };
}
