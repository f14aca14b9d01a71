// A program as the library's page of this release describes it.
import { Buffer } from 'node:buffer';
import * as library from 'vna-compare';
import { readTouchstone, writeTouchstone } from 'vna-compare/touchstone';

const plan = library.loadPlan('plans/loose.yaml');
const { network, warnings, sources } = library.loadNetwork('em.s4p');
const captured = await library.capture('sim', { plan });
const overlays = [{ name: 'Unit', network: captured.network }];
const comparison = library.compare(network, plan, { overlays });
library.saveNetwork('saved.s4p', network, { replace: true });
await library.writeReport('library', comparison, {
  name: 'Part',
  files: sources,
  planText: plan.text,
});
const { causes } = library.diagnose(
  library.loadNetwork('fault.s4p').network,
  library.loadPlan('prototype-2p4-5p8'),
  { reference: library.loadNetwork('em-2p4.s4p').network },
);
const text = writeTouchstone(network, { values: 'ma', version: 2 });
const { ports, frequenciesHz, referenceOhms, comments, terms, s } = readTouchstone(
  Buffer.from(text),
  'copy.ts',
).network;

let error;
try {
  library.loadNetwork('missing.s4p');
} catch (thrown) {
  error = { code: thrown instanceof library.VnaCompareError && thrown.code };
}

console.log(
  JSON.stringify({
    network: {
      ports,
      points: frequenciesHz.length,
      referenceOhms,
      comments,
      terms,
      s: [...s.slice(0, 4)],
    },
    sources,
    bands: comparison.bands.map(({ centerHz, shiftPercent, passband }) => ({
      centerHz,
      shiftPercent,
      passband,
    })),
    verdict: library.judge(network, plan, { name: 'Part', warnings }).unit.verdict,
    lot: { verdict: (await library.testLot(['lot'], plan, { threads: 1 })).verdict },
    saved: library.saveAttempt('attempts', 'SN1', captured.network),
    causes,
    error,
  }),
);
