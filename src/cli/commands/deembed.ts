import { Command } from 'commander';
import { passivityWarnings } from '../../correction/data-warnings.js';
import type { MeasuredLine } from '../../correction/fixture.js';
import { removeFixture } from '../../correction/remove.js';
import { refuseExisting } from '../../io/files.js';
import { loadNetwork } from '../../io/networks.js';
import { loadCorrections } from '../../io/plans.js';
import { inContext, VnaCompareError } from '../../network/errors.js';
import { tableLines } from '../../network/header-table.js';
import { withLines } from '../../network/header.js';
import { FIXTURE_ERROR, provenanceOf } from '../../network/provenance.js';
import { sampleAt, spanOf } from '../../network/sweep.js';
import { formatFrequency } from '../../network/units.js';
import { distinctWarnings } from '../../network/warnings.js';
import { fixed } from '../../report/wording.js';
import { writeCorrected, writtenText } from '../corrected-file.js';
import { addFixtureOptions, fixtureFromFlags, type FixtureFlags } from '../options/correction.js';
import { addReadOptions, readOptionsFrom, type ReadFlags } from '../options/inputs.js';
import { formatTable, printResult } from '../output.js';

interface Flags extends FixtureFlags, ReadFlags {
  readonly out: string;
  readonly plan?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export const command = new Command('deembed')
  .description(
    'Take the launches and feed lines out of a measurement, and write the rest to a new file.',
  )
  .argument('<file...>', 'a file of any port count, or the two-port files of one part')
  .requiredOption('--out <file>', 'the file to write: NAME.s4p and the like, NAME.ts or NAME.csv')
  .option('--plan <plan>', "use this plan's fixture, and its calibration")
  .option('--force', 'replace the file if it exists')
  .option('--json', 'print JSON')
  .action(run);
addReadOptions(addFixtureOptions(command));

function run(files: string[], flags: Flags): void {
  if (!flags.force) refuseExisting(flags.out);
  const planned =
    flags.plan === undefined ? null : loadCorrections(flags.plan, { usesFixture: true });
  const calibration = planned?.calibration ?? null;
  const fixture = fixtureFromFlags(flags, calibration) ?? planned?.fixture;
  if (!fixture) {
    throw new VnaCompareError(
      'usage',
      'Give the fixture: --thru, a TRL kit, --open, --fixture, or a --plan that has one.',
    );
  }
  const loaded = loadNetwork(files, { ...readOptionsFrom(flags), calibration });
  const { network, error, delaysSeconds, warnings } = inContext(files.join(', '), () =>
    removeFixture(loaded.network, fixture),
  );
  const recorded = withLines(network, error ? tableLines(FIXTURE_ERROR, error) : []);
  const inputs = [...loaded.sources, ...(calibration?.files ?? []), ...fixture.files];
  const written = writeCorrected(recorded, inputs, flags);
  const { method, line } = fixture;
  const description = provenanceOf(network).applied.fixture;
  printResult(
    {
      ...written,
      fixture: {
        method,
        description,
        delaysSeconds,
        line: line ? { ...line, frequenciesHz: [...line.frequenciesHz] } : null,
      },
      warnings: distinctWarnings([
        ...loaded.warnings,
        ...warnings,
        ...passivityWarnings(network, error),
      ]),
    },
    flags.json,
    () =>
      [
        writtenText(written),
        `Removed: ${description}.`,
        `One-way delay at each port: ${delaysSeconds.map((seconds) => fixed(seconds * 1e12, 1, ' ps')).join(', ')}.`,
        ...(line ? ['', lineTable(line)] : []),
      ].join('\n'),
  );
}

const MAX_ROWS = 10;

/** At round frequencies. */
function lineTable({
  frequenciesHz,
  epsEff,
  lossDbPerMetre,
  illConditionedHz,
}: MeasuredLine): string {
  const [lowHz, highHz] = spanOf(frequenciesHz);
  const roughHz = (highHz - lowHz || highHz) / MAX_ROWS;
  const decade = 10 ** Math.floor(Math.log10(roughHz));
  const stepHz = decade * ([1, 2, 5].find((factor) => factor * decade >= roughHz) ?? 10);
  const rows = Array.from(
    { length: MAX_ROWS + 1 },
    (_, k) => (Math.ceil(lowHz / stepHz) + k) * stepHz,
  )
    .filter((hz) => hz <= highHz)
    .map((hz) => [
      formatFrequency(hz),
      fixed(
        sampleAt(frequenciesHz, (k) => epsEff[k], hz),
        3,
      ),
      fixed(
        sampleAt(frequenciesHz, (k) => lossDbPerMetre[k], hz),
        1,
        ' dB/m',
      ),
      illConditionedHz.some(([low, high]) => hz >= low && hz <= high) ? 'ill-conditioned' : '',
    ]);
  return formatTable([['The line at', 'Effective permittivity', 'Loss', ''], ...rows]);
}
