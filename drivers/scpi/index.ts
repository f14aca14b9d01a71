// The entry point `vna-compare/scpi`: SCPI over any link, for any instrument.
export { VnaCompareError } from '../../src/network/errors.js';
export { openTransport } from '../transport/open.js';
export type { Transport } from '../transport/transport.js';
export { ScpiSession } from './session.js';
export { asNumber, asNumbers, type Reply } from './values.js';
