import { add, complex, divide, multiply, subtract } from '../../dist/src/network/complex.js';
import { buildNetwork, valueAt } from '../../dist/src/network/network.js';

/** A capacitor across one 50 Ω port, counted from 0, by the sum of its echoes. */
export function withShuntFarads(network, port, farads) {
  const { s: broken } = buildNetwork(network.frequenciesHz, network.referenceOhms, (hz, point) => {
    const y = complex(0, 2 * Math.PI * hz * farads * 50);
    const passed = divide(complex(2), add(complex(2), y));
    const echo = subtract(passed, complex(1));
    const s = (row, column) => valueAt(network, point, row, column);
    const loop = subtract(complex(1), multiply(echo, s(port, port)));
    const term = (row, column) => {
      const inner = add(
        s(row, column),
        divide(multiply(multiply(s(row, port), echo), s(port, column)), loop),
      );
      const outer = [row, column].reduce(
        (value, own) => (own === port ? multiply(value, passed) : value),
        inner,
      );
      return row === port && column === port ? add(echo, outer) : outer;
    };
    return network.referenceOhms.map((_, row) =>
      network.referenceOhms.map((__, column) => term(row, column)),
    );
  });
  return { ...network, s: broken };
}
