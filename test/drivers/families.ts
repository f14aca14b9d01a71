// For each family of analyzers: its links, and an operator who has changed nearly all that a capture touches.
import { expect } from 'vitest';
import { serveHislip } from '../../drivers/simulator/links/hislip.js';
import { servePrologix } from '../../drivers/simulator/links/prologix.js';
import { serveSocket } from '../../drivers/simulator/links/socket.js';
import { serveTelnet } from '../../drivers/simulator/links/telnet.js';
import { serveVxi11 } from '../../drivers/simulator/links/vxi11.js';
import { profileOf } from '../../drivers/simulator/profiles.js';
import { capture } from '../../src/io/analyzer.js';
import { codesOf, OPERATOR, simulate, SWEEP } from './bench.js';

export const LINKS = {
  socket: serveSocket,
  vxi11: serveVxi11,
  hislip: serveHislip,
  telnet: serveTelnet,
  prologix: servePrologix,
};

const STIMULUS = ':SENS1:FREQ:STAR 5E8;STOP 3E9;:SENS1:SWE:POIN 11;:SENS1:BAND 3000;:SOUR1:POW -5';
const ENA_TRACES =
  ':CALC1:PAR1:SEL;:CALC1:FILT:TIME:STAT ON;:CALC1:PAR2:SEL;:CALC1:CORR:EDEL:TIME 1E-10';

/** `tolerance` is what the digits of its data allow. The operator's trigger is held, so old data would show. */
export const FAMILIES = {
  ena: {
    links: Object.keys(LINKS),
    setup: [...OPERATOR, ENA_TRACES, ':TRIG:POIN ON'],
    tolerance: 1e-11,
  },
  'copper-mountain': {
    links: ['socket', 'hislip'],
    setup: [...OPERATOR, ENA_TRACES],
    tolerance: 1e-11,
  },
  pna: {
    links: Object.keys(LINKS),
    setup: [
      STIMULUS,
      ":CALC1:PAR:EXT 'my; gain','S21';:CALC2:PAR:EXT 'other','S22';:SENS2:SWE:MODE CONT",
      ':CALC1:PAR:MNUM 2;:CALC2:PAR:MNUM 3;:SENS1:SWE:GRO:COUN 7;:FORM REAL,32;:FORM:BORD SWAP;:TRIG:SOUR MAN',
    ],
    tolerance: 1e-11,
  },
  'rohde-schwarz': {
    links: ['socket', 'vxi11', 'hislip', 'prologix'],
    setup: [
      STIMULUS,
      ":CALC1:PAR:SDEF 'my; match','S22';:CALC2:PAR:SDEF 'Trc9','S11';:INIT2:CONT ON",
      ':INST:NSEL 2;:SENS1:SWE:COUN 7;:FORM REAL,32;:TRIG1:SOUR MAN',
      ':FORM:BORD NORM',
    ],
    tolerance: 1e-11,
  },
  librevna: {
    links: ['socket'],
    setup: [
      ':VNA:FREQ:START 5E8;STOP 3E9;:VNA:ACQ:POINTS 11;AVG 2;:VNA:TRAC:PARAM S21 S12',
      ':VNA:DEEMB:NEW Port_Extension;:VNA:ACQ:STOP',
    ],
    tolerance: 1e-11,
  },
  nanovna: {
    links: ['socket'],
    setup: ['sweep 500000000 2500000000 51', 'edelay 120'],
    tolerance: 2e-9,
  },
  // It has no correction, so its ports are made perfect, for the device to show as it is.
  'nanovna-v2': { links: ['socket'], setup: [], variants: ['ideal-hardware'], tolerance: 5e-9 },
};

export function familyOf(model) {
  return FAMILIES[profileOf(model).family];
}

/** `more` are further messages of the operator's. */
export function simulateModel(model, { more = [], variants = [], ...options } = {}) {
  const family = familyOf(model);
  return simulate({
    model,
    setup: [...family.setup, ...more],
    variants: [...(family.variants ?? []), ...variants],
    ...options,
  });
}

/** A capture that must leave the set-up as it was, whether it gives data or an error. */
export async function captureOn(model, simulation = {}, options = {}) {
  const simulator = await simulateModel(model, simulation);
  const [before, sent] = [simulator.panel(), []];
  const trace = (line) => line.startsWith('>') && sent.push(line);
  try {
    const result = await capture(simulator.resource, { sweep: SWEEP, trace, ...options });
    return {
      ...result,
      sent: sent.join('\n'),
      codes: codesOf(result),
      header: result.network.comments,
    };
  } finally {
    expect(simulator.panel()).toEqual(before);
  }
}
