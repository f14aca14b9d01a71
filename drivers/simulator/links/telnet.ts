import { stripCommands } from '../../transport/telnet.js';
import type { Endpoint, LinkServer } from '../endpoint.js';
import { listen, type Address } from './listen.js';
import { answerMessages, onLines, writeInPieces } from './socket.js';

const PROMPT = 'SCPI> ';
/** It offers to echo, and to suppress go-ahead (RFC 857 and 858). */
const GREETING = Buffer.from(
  `\xff\xfb\x01\xff\xfb\x03Welcome to the simulated analyzer\r\n${PROMPT}`,
  'latin1',
);

/** It echoes whatever the client answers, which is the harsher reading. */
export async function serveTelnet(endpoint: Endpoint, address: Address = {}): Promise<LinkServer> {
  const listener = await listen(address, (socket) => {
    if (endpoint.plays('plain-telnet')) return answerMessages(socket, endpoint);
    socket.write(GREETING);
    let queue: Promise<unknown> = Promise.resolve();
    onLines(socket, (line) => {
      const message = stripCommands(line).text;
      const running = endpoint.execute(message);
      queue = queue.then(async () => {
        socket.write(`${message}\r\n`, 'latin1');
        const reply = Buffer.from((await running) ?? []).toString('latin1');
        // Telnet's own rules, which ruin a binary block.
        const text = reply.replaceAll('\xff', '\xff\xff').replaceAll('\n', '\r\n');
        writeInPieces(socket, Buffer.from(text + PROMPT, 'latin1'));
      });
    });
  });
  return { ...listener, resource: `telnet://${listener.host}:${listener.port}` };
}
