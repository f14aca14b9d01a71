"""Writes raw standards and a raw part into a folder, and what scikit-rf's calibrations make of them."""
import json
import sys

import numpy as np
import skrf as rf
from skrf.calibration import SOLT, TRL, NISTMultilineTRL, OnePort, TwoPortOnePath, terminate
from skrf.media import DefinedGammaZ0

np.complex, np.float = complex, float  # scikit-rf 0.15 uses these aliases, which Debian's numpy has dropped.
folder, nanovna = sys.argv[1:]
rng = np.random.default_rng(1)
frequency = rf.Frequency(1, 6, 51, "ghz")
f = frequency.f
medium = DefinedGammaZ0(frequency, gamma=0.5 + 2j * np.pi * f * 1.7 / 299792458, z0=50)


def network(sizes, noise=0.0):
    sizes = np.array(sizes)
    s = sizes * np.exp(-2j * np.pi * f[:, None, None] * rng.uniform(0.05e-9, 0.4e-9, sizes.shape))
    return rf.Network(frequency=frequency, s=s + noise * rng.normal(size=s.shape), z0=50)


left, right = network([[0.1, 0.9], [0.8, 0.15]]), network([[0.2, 0.7], [0.85, 0.08]])
forward, reverse = network([[0.12]]), network([[0.17]])


def save(name, data):
    data.write_touchstone(f"{folder}/{name}", form="ri")
    return data


def raw(name, part):
    # A little noise, so that only the same use of the standards gives the same result.
    return save(name, terminate(left ** part ** right, forward, reverse) + network([[0, 0], [0, 0]], 1e-5))


ideals = [medium.short(nports=2), medium.open(nports=2), medium.match(nports=2), medium.thru()]
short, open_, load, thru = measured = [raw(name, ideal) for name, ideal in zip(["short", "open", "load", "thru"], ideals)]
line, long = raw("line", medium.line(12, "mm")), raw("long", medium.line(35, "mm"))
part = raw("part", network([[0.3, 0.1], [0.7, 0.4]]))
switch = (save("forward", forward), save("reverse", reverse))

save("solt", SOLT(measured=measured, ideals=ideals).apply_cal(part))
save("one", OnePort(measured=[m.s11 for m in measured[:3]], ideals=[i.s11 for i in ideals[:3]]).apply_cal(save("part", part.s11)))
save("trl", TRL(measured=[thru, short, line], switch_terms=switch, ideals=[None, -1, medium.line(12, "mm")]).apply_cal(part))
save("multiline", NISTMultilineTRL([thru, short, line, long], [-1], [0, 12e-3, 35e-3], er_est=2.9, switch_terms=switch).apply_cal(part))

standards = [rf.Network(f"{nanovna}/cal_{name}_raw.s2p") for name in ["short", "open", "match", "thru"]]
for standard in standards:  # scikit-rf 0.15 solves the reverse terms before it drops them, so they cannot be 0.
    standard.s[:, ::-1, 1] = standard.s[:, :, 0]
wide = DefinedGammaZ0(standards[0].frequency, z0=50)
one_path = TwoPortOnePath(measured=standards, ideals=[wide.short(nports=2), wide.open(nports=2), wide.match(nports=2), wide.thru()], n_thrus=1, source_port=1)
save("one_path", one_path.apply_cal(tuple(rf.Network(f"{nanovna}/dut_raw_{name}.s2p") for name in ["31", "13"])))
print(json.dumps(rf.__version__))
