// The link contract on a real pseudo-terminal, which socat makes.
import { serveSerial } from '../../drivers/simulator/links/serial.js';
import { linkContract } from '../drivers/links/contract.js';

linkContract('plain serial', (endpoint) => serveSerial(endpoint));
linkContract('Prologix on USB', (endpoint) => serveSerial(endpoint, { adapter: {} }));
linkContract('AR488', (endpoint) =>
  serveSerial(endpoint, { adapter: { ar488: true, bootMs: 200 } }),
);
