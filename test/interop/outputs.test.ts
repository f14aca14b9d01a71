// Our outputs, read by programs that we did not write.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { saveAttempt } from '../../src/lot/attempt-files.js';
import { cli, run, scratchFolder } from '../support/cli.js';
import { python } from '../support/interop.js';
import { part } from '../support/parts.js';

const READER = `
import csv, json, sys, xml.etree.ElementTree as tree
cases = {case.get("name"): [child.tag for child in case if child.tag in ("failure", "error")] for case in tree.parse(sys.argv[1]).iter("testcase")}
rows = {row["name"]: row["verdict"] for row in csv.DictReader(open(sys.argv[2], encoding="utf-8-sig", newline=""))}
print(json.dumps({"cases": cases, "rows": rows}))`;

test("JUnit and CSV by Python's readers, and certificates by Poppler", async () => {
  const cwd = scratchFolder();
  saveAttempt(cwd, '=1+1', part({ couplingDb: 14.6 }));
  saveAttempt(cwd, '<b>&", β\u0001', part({ couplingDb: 17 }));
  saveAttempt(cwd, '../耦', part({ couplingDb: 14.6, stop: 1.3e9 }));
  const args = [
    'test',
    '.',
    '--plan',
    'prototype-0p9-1p8',
    '--out',
    'out',
    '--html',
    '--pdf',
    '--junit',
    'j.xml',
    '--csv',
    'c.csv',
  ];
  expect((await cli(args, { cwd })).status).toBe(1);
  expect(await python(['-c', READER, path.join(cwd, 'j.xml'), path.join(cwd, 'c.csv')])).toEqual({
    cases: { '=1+1': [], '<b>&", β\ufffd': ['failure'], '../耦': ['error'] },
    rows: { "'=1+1": 'pass', '<b>&", β\u0001': 'fail', '../耦': 'inconclusive' },
  });

  const units = path.join(cwd, 'out/units');
  const pdfs = fs.readdirSync(units).filter((name) => name.endsWith('.pdf'));
  const texts = await Promise.all(
    pdfs.map(async (name) => (await run('pdftotext', [path.join(units, name), '-'])).stdout),
  );
  for (const text of texts) expect(text).toMatch(/Decision rule[^]*Page \d of [12]\./);
  expect(
    texts.map((text) => /certificate: (.*)\s+([A-Z]+)/.exec(text).slice(1).join(' ')).sort(),
  ).toEqual(['../[U+8026] INCONCLUSIVE', '<b>&", β[U+0001] FAIL', '=1+1 PASS']);
});
