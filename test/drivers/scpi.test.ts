import { describe, expect, test } from 'vitest';
import { ReplyReader } from '../../drivers/scpi/reader.js';
import { ScpiSession } from '../../drivers/scpi/session.js';
import { asNumber, asNumbers, packMessages } from '../../drivers/scpi/values.js';
import { openTransport } from '../../drivers/transport/open.js';
import { VnaCompareError } from '../../src/network/errors.js';
import { simulate } from './bench.js';

/** Gives the pieces in turn, and then times out. With `end`, the last one ends its message. */
function feed(pieces, end = false) {
  const queue = pieces.map((piece) => Buffer.from(piece, 'latin1'));
  return async () => {
    if (queue.length === 0) throw new VnaCompareError('timeout', 'silence');
    return { bytes: queue.shift(), end: end && queue.length === 0 };
  };
}

const asTexts = (replies) => replies.map((reply) => Buffer.from(reply).toString('latin1'));

describe('replies', () => {
  const AWKWARD = '\n;#"\r\n\n\n';

  test('split at any two bytes, with LF and ; inside a block and a string', async () => {
    const stream = `S21;#18${AWKWARD}\n-113,"a;b"\r\n#208${AWKWARD};+1\n`;
    for (let i = 0; i <= stream.length; i++) {
      for (let j = i; j <= stream.length; j++) {
        const reader = new ReplyReader();
        const next = feed([stream.slice(0, i), stream.slice(i, j), stream.slice(j)]);
        expect(asTexts(await reader.read(2, next))).toEqual(['S21', AWKWARD]);
        expect(await reader.read(1, next)).toEqual(['-113,"a;b"']);
        expect(asTexts(await reader.read(2, next))).toEqual([AWKWARD, '+1']);
      }
    }
  });

  test('a block with no terminator is not waited for', async () => {
    const [reader, next] = [new ReplyReader(), feed(['#12ab', '#12cd', '+1\n'])];
    for (const due of ['ab', 'cd', '+1'])
      expect(asTexts(await reader.read(1, next))).toEqual([due]);
  });

  test('a block that lost a byte does not pass with its LF in that place', async () => {
    const [reader, next] = [new ReplyReader(), feed(['#12ab', '\n', '#12c\n'])];
    await reader.read(1, next);
    await expect(reader.read(1, next)).rejects.toThrow('silence');
  });

  test('END closes a reply that has no LF, and shows a block to be short', async () => {
    expect(await new ReplyReader().read(1, feed(['+', '', '1'], true))).toEqual(['+1']);
    await expect(new ReplyReader().read(1, feed(['#15ab'], true))).rejects.toThrow(/3 bytes early/);
  });

  test.each([
    ['#9999999999', /999999999 bytes/],
    ['#0abc\n', /length of a block/],
    ['#2x1abc\n', /length of a block/],
    ['#12abc\n', /end of a block/],
  ])('%j is refused at once', async (reply, message) => {
    await expect(new ReplyReader().read(1, feed([reply]))).rejects.toThrow(message);
  });

  test('numbers are read strictly', () => {
    expect(['+201', '201', '+3.00000000000E+005'].map(asNumber)).toEqual([201, 201, 3e5]);
    for (const text of ['', '0x10', 'Infinity', '1,2']) expect(() => asNumber(text)).toThrow();
    expect([...asNumbers(Buffer.from('3ff8000000000000', 'hex'))]).toEqual([1.5]);
    expect(() => asNumbers(Buffer.from('3fc00000', 'hex'))).toThrow(/64-bit/);
  });
});

test('commands are packed in order, into messages under 120 bytes', () => {
  const commands = Array.from({ length: 40 }, (_, i) => `:CALC1:PAR${i}:DEF S21`);
  const messages = packMessages(commands);
  expect(messages.flat()).toEqual(commands);
  expect(messages.map((message) => message.join(';').length < 120)).toEqual(Array(8).fill(true));
});

describe('a session', () => {
  async function open() {
    const simulator = await simulate();
    const scpi = new ScpiSession(await openTransport(simulator.resource), { timeoutMs: 700 });
    await scpi.identify();
    return { simulator, scpi };
  }

  test("names the cause when a query gets no reply, as with a PNA's command", async () => {
    const { scpi } = await open();
    await expect(scpi.query([':CALC:DATA? SDATA'])).rejects.toThrow(/-113,"Undefined header"/);
    expect(await scpi.send([':SENS1:SWE:POIN?'])).toEqual(['+11']);
  });

  test('never takes a late reply, or a late marker, for the next one', async () => {
    const { simulator, scpi } = await open();
    simulator.inject([{ kind: 'late', delayMs: 1600 }]);
    await expect(scpi.query([':SENS1:BAND?'])).rejects.toMatchObject({ code: 'timeout' });
    expect(await scpi.query([':SENS1:SWE:POIN?'])).toEqual(['+11']);
  });

  test('drains the error queue, and sends no second line', async () => {
    const { scpi } = await open();
    await expect(scpi.send([':CALC1:PAR1:DEF S55', ':CALC1:PAR9:SEL'])).rejects.toThrow(
      /-224.*-222/,
    );
    expect(await scpi.errors()).toEqual([]);
    await expect(scpi.send([':TRIG:SOUR BUS\n*RST'])).rejects.toThrow(/one line/);
  });
});
