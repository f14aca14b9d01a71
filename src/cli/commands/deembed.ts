import { Command } from 'commander';
import { passivityWarnings } from '../../correction/data-warnings.js';
import type { MeasuredLine } from '../../correction/fixture.js';
import { removeFixture } from '../../correction/remove.js';
import {
  measuredSubstrate,
  PERMITTIVITY_SPREAD,
  type MeasuredSubstrate,
  type CouponStrip,
} from '../../diagnosis/permittivity.js';
import { refuseExisting } from '../../io/files.js';
import { loadNetwork } from '../../io/networks.js';
import { loadCorrections } from '../../io/plans.js';
import { inContext, VnaCompareError } from '../../network/errors.js';
import { tableLines } from '../../network/header-table.js';
import { withLines } from '../../network/header.js';
import { COVERAGE_FACTOR } from '../../network/numeric.js';
import { FIXTURE_ERROR, provenanceOf } from '../../network/provenance.js';
import { sampleAt, spanOf } from '../../network/sweep.js';
import { formatFrequency, MILLIMETRES } from '../../network/units.js';
import { distinctWarnings } from '../../network/warnings.js';
import { fixed } from '../../report/wording.js';
import { writeCorrected, writtenText } from '../corrected-file.js';
import {
  addFixtureOptions,
  fixtureFromFlags,
  sizesOption,
  type FixtureFlags,
} from '../options/correction.js';
import { addReadOptions, readOptionsFrom, type ReadFlags } from '../options/inputs.js';
import { formatTable, printResult } from '../output.js';

interface Flags extends FixtureFlags, ReadFlags {
  readonly out: string;
  readonly plan?: string;
  readonly microstrip?: Partial<CouponStrip>;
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
  .option(
    '--microstrip <sizes>',
    "with TRL, find the substrate's permittivity and loss tangent from the line's sizes, as in width=3mm,height=1.5mm,thickness=35um",
    sizesOption({ width: MILLIMETRES, height: MILLIMETRES, thickness: MILLIMETRES }),
  )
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
  const substrate = flags.microstrip ? substrateFrom(fixture.line, flags.microstrip) : null;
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
        tolerance: fixture.tolerance,
        substrate,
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
        warnings.some(({ code }) => code === 'delay-unknown')
          ? 'One-way delay at each port: not known.'
          : `One-way delay at each port: ${delaysSeconds.map((seconds) => fixed(seconds * 1e12, 1, ' ps')).join(', ')}.`,
        ...(line ? ['', lineTable(line)] : []),
        ...(substrate ? ['', substrateText(substrate)] : []),
      ].join('\n'),
  );
}

function substrateFrom(
  line: MeasuredLine | undefined,
  { width, height, thickness }: Partial<CouponStrip>,
): MeasuredSubstrate {
  if (!line || line.cutoffHz !== null)
    throw new VnaCompareError('usage', '--microstrip needs a TRL kit of microstrip lines.');
  if (width && height && thickness) return measuredSubstrate(line, { width, height, thickness });
  throw new VnaCompareError(
    'usage',
    "--microstrip needs the line's width, the substrate's height and the copper's thickness, as in width=3mm,height=1.5mm,thickness=35um.",
  );
}

function substrateText({ epsR, lossTangent, atHz, bands }: MeasuredSubstrate): string {
  return [
    `The substrate at ${formatFrequency(atHz, 3)}: epsR ${epsR.toFixed(2)} ± ${(COVERAGE_FACTOR * PERMITTIVITY_SPREAD * epsR).toFixed(2)}, lossTangent ${lossTangent.toFixed(4)}.`,
    "The loss tangent takes in the copper's roughness and any radiation, so simulate with smooth copper.",
    formatTable([
      ['At', 'epsR', 'lossTangent'],
      ...bands.map((band) => [
        formatFrequency(band.atHz, 3),
        band.epsR.toFixed(3),
        band.lossTangent.toFixed(4),
      ]),
    ]),
  ].join('\n');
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
