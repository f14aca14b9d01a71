"""Reads a board and its 2x-thru, takes the halves off, and writes the result."""
import sys
import numpy as np
import numpy.typing

np.int, np.float, np.complex, np.bool = int, float, complex, bool  # Debian's scikit-rf predates numpy 1.24
import skrf

board, thru = (skrf.Network(path) for path in sys.argv[1:3])
if hasattr(skrf.calibration, "IEEEP370_SE_NZC_2xThru"):
    part = skrf.calibration.IEEEP370_SE_NZC_2xThru(dummy_2xthru=thru, name="thru").deembed(board)
else:  # Too old to split a thru. Taking the whole thru off each side costs it less than a split would.
    part = thru.inv ** board ** thru.inv
part.write_touchstone(sys.argv[3])
