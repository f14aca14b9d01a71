"""Reads every file of a folder with scikit-rf, and does nothing with it."""
import pathlib
import sys

import numpy as np

np.int, np.float, np.complex, np.bool = int, float, complex, bool  # Debian's scikit-rf predates numpy 1.24
import skrf

for path in sorted(pathlib.Path(sys.argv[1]).glob("*.s4p")):
    assert skrf.Network(str(path)).s.shape[1:] == (4, 4)
