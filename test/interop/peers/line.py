"""The group delay and the TDR impedance of a two-port, by scikit-rf."""
import json
import sys

import numpy as np

np.int, np.float, np.complex, np.bool = int, float, complex, bool  # Debian's scikit-rf predates numpy 1.24
import skrf

network = skrf.Network(sys.argv[1])
# Its time axis is half a sample off, so the samples are made fine.
seconds, rho = network.s11.extrapolate_to_dc(kind="linear").step_response(window="hamming", n=2**20)
early = (seconds > 0) & (seconds < 1.8e-9)
# Its step is summed from half a period before 0, so an error at 0 Hz adds an offset, which is read just before 0.
rho = rho - np.interp(-0.4e-9, seconds, rho)
print(json.dumps({
    "delayNs": (1e9 * network.s21.group_delay[:, 0, 0].real).tolist(),
    "seconds": seconds[early].tolist(),
    "ohms": (50 * (1 + rho[early]) / (1 - rho[early])).tolist(),
}))
