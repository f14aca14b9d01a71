import type { AnalyzerFamily } from '../profiles.js';
import { copperMountain, ena } from './ena.js';
import type { Firmware } from './firmware.js';
import { libreVna } from './librevna.js';
import { nanoVnaV2 } from './nanovna-v2.js';
import { nanoVna } from './nanovna.js';
import { pna } from './pna.js';
import { rohdeSchwarz } from './rohde-schwarz.js';

/** Each call makes the firmware of one instrument. */
export const FIRMWARES: Readonly<Record<AnalyzerFamily, () => Firmware>> = {
  ena,
  'copper-mountain': copperMountain,
  pna,
  'rohde-schwarz': rohdeSchwarz,
  librevna: libreVna,
  nanovna: nanoVna,
  'nanovna-v2': nanoVnaV2,
};
