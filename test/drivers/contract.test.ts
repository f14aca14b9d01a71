import { describe, expect, test } from 'vitest';
import { PROFILES } from '../../drivers/simulator/profiles.js';
import { VARIANTS } from '../../drivers/simulator/variants.js';
import { examine } from '../../drivers/vna/doctor.js';
import { openRoute } from '../../src/io/analyzer.js';
import { keepsContract } from './dialect-contract.js';
import { FAMILIES, LINKS, simulateModel } from './families.js';

/** A gateway answers for itself unless it is given an address. */
const optionsFor = (variant) => (variant === 'gateway' ? { gpibAddress: 17 } : {});

describe.each(Object.entries(FAMILIES))('%s', (family, { links }) => {
  const models = PROFILES.filter((profile) => profile.family === family).map(({ model }) => model);
  const variantsOn = (link) =>
    Object.keys(VARIANTS).filter((name) =>
      [family, link].some((of) => VARIANTS[name].includes(of)),
    );

  test.each(models.flatMap((model) => links.map((link) => [model, link])))(
    '%s over %s',
    (model, link) => keepsContract(model, LINKS[link]),
  );

  test.each(links.flatMap((link) => variantsOn(link).map((variant) => [variant, link])))(
    'the variant %s over %s',
    (variant, link) => keepsContract(models[0], LINKS[link], [variant], optionsFor(variant)),
  );

  test.each(models)('doctor passes a %s, and leaves it as it was', async (model) => {
    const simulator = await simulateModel(model);
    const before = simulator.panel();
    const checkup = await examine((await openRoute(simulator.resource, {})).openLink, {});
    expect(checkup).toMatchObject({ error: null, identity: { simulated: true } });
    expect(checkup.commands.filter(({ needed, status }) => needed && status !== 'ok')).toEqual([]);
    expect(simulator.panel()).toEqual(before);
  });
});

test.each([[[]], [['renamed-adapter']]])('an AR488 that plays %j', (variants) =>
  keepsContract(
    'E5071A',
    (endpoint) => LINKS.prologix(endpoint, { ar488: true, bootMs: 0 }),
    variants,
  ),
);
