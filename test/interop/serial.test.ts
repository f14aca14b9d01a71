// The contracts of the links and of the dialects on a real pseudo-terminal, which socat makes.
import { test } from 'vitest';
import { serveSerial } from '../../drivers/simulator/links/serial.js';
import { keepsContract } from '../drivers/dialect-contract.js';
import { linkContract } from '../drivers/links/contract.js';

linkContract('plain serial', (endpoint) => serveSerial(endpoint));
linkContract('Prologix on USB', (endpoint) => serveSerial(endpoint, { adapter: {} }));
linkContract('AR488', (endpoint) =>
  serveSerial(endpoint, { adapter: { ar488: true, bootMs: 200 } }),
);

test.each(['NanoVNA-H', 'NanoVNA-H4', 'NanoVNA-V2', 'LiteVNA'])(
  'a %s on its serial port',
  (model) => keepsContract(model, (endpoint) => serveSerial(endpoint)),
);

test.each(['E8362C', 'ZVA8'])('a %s behind an AR488', (model) =>
  keepsContract(model, (endpoint) => serveSerial(endpoint, { adapter: { ar488: true } })),
);
