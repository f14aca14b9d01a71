"""The dual-band coupler, built from transmission lines in scikit-rf. Prints S as JSON, [point][row][column][re, im]."""
import json
import sys

import numpy as np

np.int, np.float, np.complex, np.bool = int, float, complex, bool  # Debian's scikit-rf predates numpy 1.24
import skrf as rf

spec = json.load(sys.stdin)
hz = np.array(spec["hz"])
frequency = rf.Frequency.from_f(hz, unit="hz")
ports = rf.media.DefinedGammaZ0(frequency, z0=50, Z0=50)


def line(ohms, radians_at_f1):
    gamma = 1j * radians_at_f1 * hz / spec["f1"]
    return rf.media.DefinedGammaZ0(frequency, z0=50, gamma=gamma).line(1, "m", z0=ohms, embed=True)


def half_circuit(stub_ohms, main_ohms):
    stub = ports.shunt(line(stub_ohms, spec["theta"]) ** ports.open())
    return (stub ** line(main_ohms, spec["theta"]) ** stub).s


def dual_band():
    even, odd = half_circuit(spec["z0e1"], spec["z0e2"]), half_circuit(spec["z0o1"], spec["z0o2"])
    same, other = (even + odd) / 2, (even - odd) / 2
    return np.block([[same, other], [other, same]])


s = dual_band()
print(json.dumps(np.stack([s.real, s.imag], -1).tolist()))
