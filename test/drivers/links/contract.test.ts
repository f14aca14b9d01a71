import { serveHislip } from '../../../drivers/simulator/links/hislip.js';
import { servePrologix } from '../../../drivers/simulator/links/prologix.js';
import { serveSocket } from '../../../drivers/simulator/links/socket.js';
import { serveTelnet } from '../../../drivers/simulator/links/telnet.js';
import { serveVxi11 } from '../../../drivers/simulator/links/vxi11.js';
import { linkContract } from './contract.js';

linkContract('socket', serveSocket);
linkContract('VXI-11', serveVxi11);
linkContract('HiSLIP', serveHislip);
linkContract('telnet', serveTelnet);
linkContract('Prologix on Ethernet', servePrologix);
