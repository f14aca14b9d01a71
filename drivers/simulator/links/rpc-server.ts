import dgram from 'node:dgram';
import net from 'node:net';
import { RecordReader, toRecord } from '../../transport/records.js';
import { ACCEPTED, PORTMAPPER, RPC, type Program } from '../../transport/rpc.js';
import { encodeXdr, XdrReader, type XdrValue } from '../../transport/xdr.js';
import { listen, type Address, type Listener } from './listen.js';

export type Procedures = Readonly<
  Record<number, (args: XdrReader) => XdrValue[] | Promise<XdrValue[]>>
>;

async function answer(call: Buffer, program: Program, procedures: Procedures): Promise<Buffer> {
  const args = new XdrReader(call);
  const [xid, , , number, version, procedure] = args.uints(6);
  for (let field = 0; field < 2; field++) {
    args.uint();
    args.opaque(); // the credential, then the verifier
  }
  const reply = (...values: XdrValue[]): Buffer => encodeXdr([xid, RPC.reply, 0, 0, 0, ...values]);
  if (number !== program.number) return reply(ACCEPTED.noProgram);
  if (version !== program.version)
    return reply(ACCEPTED.wrongVersion, program.version, program.version);
  if (procedure === 0) return reply(ACCEPTED.ok);
  if (!(procedure in procedures)) return reply(ACCEPTED.noProcedure);
  try {
    return reply(ACCEPTED.ok, ...(await procedures[procedure](args)));
  } catch {
    return reply(ACCEPTED.badArguments);
  }
}

/** Answers one connection's calls in turn. */
export function answerRpc(socket: net.Socket, program: Program, procedures: Procedures): void {
  const records = new RecordReader();
  let queue: Promise<unknown> = Promise.resolve();
  const hangUp = (): void => void socket.destroy();
  socket.on('data', (bytes: Buffer) => {
    records.push(bytes);
    try {
      for (let next = records.next(); next; next = records.next()) {
        const call = next;
        queue = queue
          .then(async () => socket.write(toRecord(await answer(call, program, procedures))))
          .catch(hangUp);
      }
    } catch {
      hangUp();
    }
  });
}

/** A portmapper that knows one program. It answers on UDP too, which C clients ask first. */
export async function servePortmapper(
  address: Address,
  program: Program,
  programPort: number,
  advice: string,
): Promise<Listener> {
  const procedures: Procedures = {
    [PORTMAPPER.getPort]: (args) => {
      const [number, version, protocol] = args.uints(3);
      return [
        number === program.number && version === program.version && protocol === PORTMAPPER.tcp
          ? programPort
          : 0,
      ];
    },
  };
  const listener = await listen(
    address,
    (socket) => answerRpc(socket, PORTMAPPER, procedures),
    advice,
  );
  const host = listener.host.replace(/^\[|\]$/g, '');
  const udp = dgram.createSocket(net.isIPv6(host) ? 'udp6' : 'udp4');
  udp.on('message', (call, from) => {
    answer(call, PORTMAPPER, procedures)
      .then((reply) => udp.send(reply, from.port, from.address))
      .catch(() => undefined);
  });
  // Without UDP, clients that use TCP are still served.
  await new Promise<unknown>((resolve) =>
    udp.on('error', resolve).bind(listener.port, host, () => resolve(null)),
  );
  return {
    ...listener,
    close: () => new Promise<void>((resolve) => udp.close(resolve)).then(() => listener.close()),
  };
}
