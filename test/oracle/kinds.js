// The kinds of part that are drawn. Each gives its circuit, and what a plan may say of it.
const DELAY_KEYS = ['minGroupDelay', 'maxGroupDelay', 'maxGroupDelayVariation'];
const MATCH_KEYS = ['minReturnLoss', 'maxVswr'];
const PATH_KEYS = ['maxInsertionLoss', 'maxFlatness', ...MATCH_KEYS, ...DELAY_KEYS];
const SPLIT_KEYS = ['minIsolation', 'maxPhaseError', 'maxAmplitudeBalance', ...PATH_KEYS];

/** A kind about `f0Hz`. Its span and the range in which it works are given as multiples of that. */
function about(f0Hz, span, working, kind) {
  const [spanHz, workingHz] = [span, working].map((range) => range.map((at) => at * f0Hz));
  const ideal = { f0Hz, ports: kind.roles.length, ...kind.ideal };
  const usual = { bandsHz: [f0Hz], bandSpansHz: [spanHz], workingHz: [workingHz], points: 161 };
  return { spanHz, ...usual, ...kind, ideal };
}

function coupler(random, f0Hz, ports, circuit = random.pick(['dualBand', 'coupledLine'])) {
  const coupling = random.pick([10, 15, 20]);
  const common = {
    part: 'coupler',
    roles: ['input', 'through', 'coupled', 'isolated'].slice(0, ports),
    outputs: ['S21', 'S31'],
    keys: ['minCoupling', 'maxCoupling', 'minDirectivity', ...SPLIT_KEYS],
    ideal: { circuit, couplingDb: coupling - 0.3 },
    criteria: {
      coupling,
      couplingTolerance: random.pick([0.7, 1]),
      phase: 90,
      phaseTolerance: random.pick([5, 8]),
      returnLoss: random.pick([10, 12, 15, 'off']),
      isolation: random.pick([15, 20, 'off']),
    },
  };
  const design = { coupling, overcouple: 0.3 };
  if (circuit === 'coupledLine') {
    const model = { type: 'coupled-line', f0: f0Hz, ...design };
    return about(f0Hz, [0.4, 1.6], [0.88, 1.12], { ...common, model });
  }
  const multiples = (...ranges) => ranges.map((range) => range.map((at) => at * f0Hz));
  return about(f0Hz, [0.5, 2.5], [], {
    ...common,
    model: { type: 'dual-band', f1: f0Hz, f2: 2 * f0Hz, ...design },
    needsModel: true,
    points: 241,
    bandsHz: [f0Hz, 2 * f0Hz],
    bandSpansHz: multiples([0.5, 1.35], [1.65, 2.5]),
    workingHz: multiples([0.93, 1.05], [1.95, 2.07]),
  });
}

const divider = (random, f0Hz) =>
  about(f0Hz, [0.3, 1.7], [0.92, 1.08], {
    part: 'divider',
    roles: ['input', 'output1', 'output2'],
    outputs: ['S21', 'S31'],
    keys: SPLIT_KEYS,
    ideal: { circuit: 'wilkinson' },
    model: { type: 'wilkinson', f0: f0Hz },
    criteria: {
      returnLoss: random.pick([14, 15, 18]),
      isolation: random.pick([15, 18, 'off']),
      amplitudeBalance: random.pick([0.5, 0.8]),
      phase: 0,
      phaseTolerance: random.pick([5, 8]),
    },
  });

const filter = (random, f0Hz) =>
  about(f0Hz, [0.7, 1.3], [0.97, 1.03], {
    part: 'filter',
    roles: ['input', 'output'],
    outputs: ['S21'],
    keys: PATH_KEYS,
    points: 241,
    ideal: { circuit: 'chebyshev', q: random.between(400, 2000) },
    stopBandsHz: [
      [0.72 * f0Hz, 0.87 * f0Hz],
      [1.15 * f0Hz, 1.28 * f0Hz],
    ],
    criteria: { returnLoss: random.pick([10, 'off']), drop: random.pick([1, 3]) },
  });

function antenna(random, f0Hz) {
  const first = { at: 1, ohms: random.between(52, 58), q: random.between(9, 14) };
  // The second is the wider, but the passband is the one that holds the deeper null.
  const modes = random.chance(0.3)
    ? [
        { ...first, q: 16 },
        { at: 1.17, ohms: 68, q: 9 },
      ]
    : [first];
  return about(f0Hz, [0.75, 1.3], [0.988, 1.012], {
    part: 'antenna',
    roles: ['input'],
    outputs: ['S11'],
    keys: MATCH_KEYS,
    points: 241,
    ideal: { circuit: 'resonators', modes },
    criteria: { returnLoss: random.pick([6, 10]) },
  });
}

function any(random, f0Hz) {
  const shapes = [
    { roles: ['1', '2'], outputs: ['S21'], circuit: 'cable' },
    { roles: ['1', '2', '3'], outputs: ['S21', 'S31', 'S32'], circuit: 'resistiveTee' },
  ];
  const { circuit, ...shape } = random.pick(shapes);
  return about(f0Hz, [0.3, 1.7], [0.35, 1.65], {
    ...shape,
    part: 'any',
    keys: ['minRejection', ...PATH_KEYS],
    bandsHz: [],
    ideal: { circuit, turns: random.between(0.5, 10), mismatch: random.between(0.02, 0.13) },
  });
}

export const KINDS = {
  coupler: (random, f0Hz) => coupler(random, f0Hz, 4),
  'three-port coupler': (random, f0Hz) => coupler(random, f0Hz, 3),
  divider,
  filter,
  antenna,
  any,
};
