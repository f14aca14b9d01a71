// The file that `doctor` ends with: its findings and the whole exchange, less what identifies the lab.
import * as v from 'valibot';
import {
  replayed,
  type RecordedAttempt,
  type RecordedFailure,
} from '../../drivers/transport/recording.js';
import { parseResource } from '../../drivers/transport/resource.js';
import type { Checkup } from '../../drivers/vna/doctor.js';
import type { Connect } from '../../drivers/vna/handshake.js';
import { withTodaysPnaMessages } from '../../drivers/vna/pna/older-recording.js';
import { decodeText } from '../formats/text/text.js';
import { VnaCompareError, type ErrorCode } from '../network/errors.js';
import { readBytes } from './files.js';
import { VERSION } from './version.js';

const FORMAT = 'vna-compare doctor report';
const FORMAT_VERSION = 1;
const MAX_BYTES = 2 ** 28;

export interface Examination {
  readonly resource: string;
  readonly channel: number;
  readonly attempts: readonly RecordedAttempt[];
  /** Null where it ended in `failure` before anything was found. */
  readonly checkup: Checkup | null;
  readonly failure: RecordedFailure | null;
}

function escaped(text: string): string {
  return text.replace(/\W/g, '\\$&');
}

/** The simulator's label must stay, or its data would pass for a measurement. */
function maskedSerial(serial: string): string {
  return /^\s*(SIMULATED|Not connected)$/.test(serial) ? serial : serial.replace(/\S/g, 'X');
}

/** A serial number follows the maker and the model of an identity, even in one that was cut short. */
function serialMask(attempts: readonly RecordedAttempt[]): (text: string) => string {
  const starts = attempts
    .flatMap((attempt) => ('exchanges' in attempt ? attempt.exchanges : []))
    .filter(({ sent }) => sent.endsWith('*IDN?'))
    .flatMap(
      ({ received }) =>
        /([^,;\r\n]+,[^,\r\n]+,)[^,\r\n]*(,.*)?\s*$/.exec(received.slice(-300))?.[1] ?? [],
    );
  const labels = [...new Set(starts)].map(escaped).concat('\\b(?:SN|S/N|Serial[ \\w]*):');
  const pattern = new RegExp(`(${labels.join('|')})([^,\\r\\n"]*)`, 'g');
  return (text) =>
    text.replace(pattern, (_, start: string, serial: string) => start + maskedSerial(serial));
}

/** A device's path counts too, as on Linux and macOS it may hold the adapter's serial number. */
function addressMask(resource: string): (text: string) => string {
  const parsed = parseResource(resource);
  const name = new RegExp(
    `(?<!\\w)${escaped('path' in parsed ? parsed.path : parsed.host)}(?!\\w)`,
    'g',
  );
  const numeric =
    /\b\d{1,3}(\.\d{1,3}){3}\b|(?<![\w:])(?=[\da-f:]*\d)[\da-f]{0,4}(:[\da-f]{0,4}){2,7}(?![\w:])/gi;
  return (text) => text.replace(name, 'ADDRESS').replace(numeric, 'ADDRESS');
}

/** The bytes of a reply stay text where they can be read, and are otherwise `{ base64 }`. */
export function doctorReportText({
  resource,
  channel,
  attempts,
  checkup,
  failure,
}: Examination): string {
  const [withoutSerials, withoutAddresses] = [serialMask(attempts), addressMask(resource)];
  const mask = (key: string, value: unknown): unknown => {
    if (typeof value !== 'string') return value;
    if (key === 'serial') return maskedSerial(value);
    if (['description', 'link', 'message'].includes(key))
      return withoutAddresses(withoutSerials(value));
    const text = withoutSerials(value);
    const isBinary = ['sent', 'received'].includes(key) && /[^\r\n -~]/.test(text);
    return isBinary ? { base64: Buffer.from(text, 'latin1').toString('base64') } : text;
  };
  const report = {
    ...{ format: FORMAT, version: FORMAT_VERSION, date: new Date().toISOString() },
    program: `vna-compare ${VERSION}, Node ${process.version}, ${process.platform}`,
    ...{ channel, checkup, failure, links: attempts },
  };
  return `${JSON.stringify(report, mask, 1)}\n`;
}

const bytes = v.union([
  v.string(),
  v.pipe(
    v.object({ base64: v.string() }),
    v.transform(({ base64 }) => Buffer.from(base64, 'base64').toString('latin1')),
  ),
]);
const CODES: ErrorCode[] = [
  'link',
  'timeout',
  'protocol',
  'locked',
  'instrument',
  'interrupted',
  'usage',
];
const failure = v.object({ code: v.picklist(CODES), message: v.string() });
const link = v.object({
  description: v.string(),
  binary: v.boolean(),
  isUnbuffered: v.optional(v.boolean()),
  isHislip: v.optional(v.boolean()),
  isSerial: v.boolean(),
  exchanges: v.array(
    v.object({
      sent: bytes,
      received: bytes,
      end: v.boolean(),
      ms: v.number(),
      failure: v.optional(failure),
    }),
  ),
});
const replayable = v.object({
  channel: v.pipe(v.number(), v.integer(), v.minValue(1)),
  links: v.array(v.union([link, v.object({ failure })])),
});

/** A way to an instrument that answers as the one in the report did. */
export function loadDoctorReport(file: string): { openLink: Connect; channel: number } {
  const refuse = (problem: string): never => {
    throw new VnaCompareError('format', `${file}: ${problem}`);
  };
  const text = decodeText(readBytes(file, MAX_BYTES));
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    refuse(
      'it is not whole JSON, so it is cut short or no report. Give the file that "vna-compare doctor" wrote.',
    );
  }
  if (!v.is(v.object({ format: v.literal(FORMAT), version: v.number() }), json))
    return refuse('it is no report of "vna-compare doctor". Give the file that the command wrote.');
  if (json.version > FORMAT_VERSION) refuse('a newer vna-compare wrote it. Upgrade to read it.');
  const { success, output, issues } = v.safeParse(replayable, json);
  if (!success)
    return refuse(
      `its ${v.getDotPath(issues[0]) ?? 'content'} is damaged. Ask for the file again.`,
    );
  const attempts = [...output.links];
  return {
    channel: output.channel,
    openLink: () => withTodaysPnaMessages(attempts.shift()).then(replayed),
  };
}
