// ONC RPC version 2 over TCP (RFC 5531), and its portmapper (RFC 1833).
import { VnaCompareError } from '../../src/network/errors.js';
import { RecordReader, toRecord } from './records.js';
import type { ByteStream } from './stream.js';
import { connectTcp, hostAndPort, type Wait } from './tcp.js';
import { encodeXdr, XdrReader, type XdrValue } from './xdr.js';

export interface Program {
  readonly number: number;
  readonly version: number;
}

export const RPC = { version: 2, call: 0, reply: 1 };
export const ACCEPTED = { ok: 0, noProgram: 1, wrongVersion: 2, noProcedure: 3, badArguments: 4 };
export const PORTMAPPER = { number: 100_000, version: 2, port: 111, getPort: 3, tcp: 6 };
const REFUSALS = [
  '',
  'it lacks the program',
  'it lacks that version',
  'it lacks the procedure',
  'it cannot read the arguments',
];

/** The server has the program, but not that procedure of it. */
export class ProcedureUnavailable extends VnaCompareError {}

/** One call at a time. */
export class RpcClient {
  private readonly records = new RecordReader();
  private xid = 0;

  constructor(
    private readonly stream: ByteStream,
    private readonly program: Program,
  ) {}

  async call(
    procedure: number,
    args: readonly XdrValue[],
    { timeoutMs, signal }: Wait,
  ): Promise<XdrReader> {
    const { stream, program } = this;
    const xid = ++this.xid;
    const noAuthentication = [0, 0, 0, 0];
    stream.write(
      toRecord(
        encodeXdr([
          xid,
          RPC.call,
          RPC.version,
          program.number,
          program.version,
          procedure,
          ...noAuthentication,
          ...args,
        ]),
      ),
    );
    const deadline = Date.now() + timeoutMs;
    for (;;) {
      const record = this.records.next();
      if (record === null) {
        if (Date.now() > deadline) throw stream.silence();
        this.records.push(await stream.read(deadline - Date.now(), signal));
        continue;
      }
      const reply = new XdrReader(record);
      // The late reply to a call that was given up must not pass for this one's.
      if (reply.uint() === xid) return this.accepted(reply);
    }
  }

  private accepted(reply: XdrReader): XdrReader {
    const [type, denied] = reply.uints(2);
    let status: number | null = null;
    if (type === RPC.reply && denied === 0) {
      reply.uint();
      reply.opaque(); // the verifier
      status = reply.uint();
    }
    if (status === ACCEPTED.ok) return reply;
    const refusal =
      status === null ? 'it denied access' : (REFUSALS.at(status) ?? `status ${status}`);
    const message = `${this.stream.description}: the RPC call was refused: ${refusal}.`;
    throw new (status === ACCEPTED.noProcedure ? ProcedureUnavailable : VnaCompareError)(
      'protocol',
      message,
    );
  }

  close(): Promise<void> {
    return this.stream.close();
  }
}

export async function connectRpc(
  host: string,
  port: number,
  program: Program,
  wait: Wait,
  description = `RPC at ${hostAndPort(host, port)}`,
  advice?: string,
): Promise<RpcClient> {
  return new RpcClient(await connectTcp(description, host, port, wait, advice), program);
}

/** The TCP port of a program, or 0 if the host has none. */
export async function lookUpPort(
  host: string,
  program: Program,
  wait: Wait,
  advice?: string,
  portmapperPort = PORTMAPPER.port,
): Promise<number> {
  const description = `the portmapper at ${hostAndPort(host, portmapperPort)}`;
  const client = await connectRpc(host, portmapperPort, PORTMAPPER, wait, description, advice);
  try {
    const port = (
      await client.call(
        PORTMAPPER.getPort,
        [program.number, program.version, PORTMAPPER.tcp, 0],
        wait,
      )
    ).uint();
    return port <= 65_535 ? port : 0;
  } finally {
    await client.close();
  }
}
