// Rohde & Schwarz ZNA, ZNB, ZNL and ZVA.
import { VnaCompareError } from '../../../src/network/errors.js';
import { asCount, asString } from '../../scpi/values.js';
import type { Contact, Driver } from '../dialect.js';
import { parseIdentity } from '../identity.js';
import { checkQueries, leftToTrial } from '../scpi-checks.js';
import { segmentBandwidthQueries } from '../segment-bandwidth.js';
import { HEALTH_QUERIES } from '../health.js';
import { portPowerQueries } from '../source.js';
import { arm, EFFECTS } from './measure.js';
import { compensationQueries, networkQueries, portQueries } from './processing.js';
import {
  deleteGroupCommand,
  extraSettings,
  leaveFixedFrequency,
  readChannels,
  readSetup,
  removeOwnTraces,
  settingQueries,
  type FixedFrequencySetup,
  type RohdeSetup,
} from './setup.js';

export async function open({
  scpi,
  answer,
  channel,
  signal,
}: Contact): Promise<Driver<RohdeSetup | FixedFrequencySetup>> {
  const [language] = await scpi.probe([':SYST:LANG?'], { signal });
  if (language !== null && asString(language).toUpperCase() !== 'SCPI') {
    throw new VnaCompareError(
      'instrument',
      `The analyzer is set to imitate another one (its remote language is ${asString(language)}), which changes what its commands do. Set the remote language to Default in its set-up.`,
    );
  }
  const portCount = asCount((await scpi.send([':INST:PORT:COUN?'], { signal }))[0], 999);
  const [calculate, sense] = [`:CALC${channel}`, `:SENS${channel}`];
  const needed = [
    ...[`${calculate}:PAR:CAT?`, `:INIT${channel}:CONT?`, `${sense}:SWE:TIME?`],
    ...[...settingQueries(channel), ...portQueries(channel, 1)],
  ];
  const optional = [
    ...extraSettings(channel).map(([header]) => `${header}?`),
    ...[`${sense}:CORR:SST?`, `${calculate}:TRAN:VNET:FSIM?`, ...networkQueries(channel, [1])],
    ...compensationQueries(channel, 1),
    ...[`${sense}:FREQ:CONV?`, `${sense}:SEGM:SWE:TIME:SUM?`],
    ...[`:SOUR${channel}:POW1:STAT?`, ...portPowerQueries(channel, 1)],
    ...[`${sense}:SEGM:POW:CONT?`, ...segmentBandwidthQueries(channel, 'rohde'), ...HEALTH_QUERIES],
    ...Object.values(EFFECTS).map((node) => `${calculate}:${node}?`),
  ];
  return {
    identity: parseIdentity(answer),
    ports: portCount,
    readSetup: (call) => readSetup(scpi, channel, call),
    async arm(found, job) {
      const setup = 'sweep' in found ? found : await leaveFixedFrequency(scpi, found, job);
      return arm({ ...job, scpi, setup, portCount });
    },
    async restore(undo, call) {
      const [group] = await scpi.send(['*CLS', ':ABOR', `${calculate}:PAR:DEF:SGR?`], call);
      await removeOwnTraces(scpi, channel, call);
      const isDone = (command: string): boolean =>
        command === deleteGroupCommand(channel) && !/\d/.test(asString(group));
      await scpi.send(
        undo.filter((command) => !isDone(command)),
        call,
      );
    },
    distrust: () => scpi.distrust(),
    async checkCommands(call) {
      await readChannels(scpi, channel, call);
      return [
        ...(await checkQueries(scpi, needed, optional, call)),
        ...leftToTrial([
          `:INIT${channel};*OPC?`,
          `${calculate}:DATA:STIM?`,
          `${calculate}:DATA? SDAT`,
        ]),
      ];
    },
  };
}
