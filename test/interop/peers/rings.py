"""A rat-race and a Wilkinson divider, wired up from lines by scikit-rf. Prints each S as [point][row][column][re, im]."""
import json
import sys

import numpy as np

np.int, np.float, np.complex, np.bool = int, float, complex, bool  # Debian's scikit-rf predates numpy 1.24
import skrf as rf

spec = json.load(sys.stdin)
hz = np.array(spec["hz"])
frequency = rf.Frequency.from_f(hz, unit="hz")
medium = rf.media.DefinedGammaZ0(frequency, z0=50, gamma=1j * np.pi / 2 * hz / spec["f0"])


def line(name, quarters):
    network = medium.line(quarters, "m", z0=50 * np.sqrt(2), embed=True)
    network.name = name
    return network


def solved(nodes):
    ports = [rf.Circuit.Port(frequency, f"port{k}", z0=50) for k in range(len(nodes))]
    s = rf.Circuit([[(port, 0), *node] for port, node in zip(ports, nodes)]).s_external
    return np.stack([s.real, s.imag], -1).tolist()


a, b, c, long = line("a", 1), line("b", 1), line("c", 1), line("long", 3)
total, beside_long, between, difference = [(a, 0), (b, 0)], [(a, 1), (long, 0)], [(b, 1), (c, 0)], [(c, 1), (long, 1)]
resistor = medium.resistor(100, name="resistor")
print(json.dumps({
    "sum": solved([total, beside_long, between, difference]),
    "difference": solved([difference, between, beside_long, total]),
    "wilkinson": solved([[(a, 0), (b, 0)], [(a, 1), (resistor, 0)], [(b, 1), (resistor, 1)]]),
}))
