"""The three panels of a measurement and a ready-made ideal file, with scikit-rf and matplotlib."""
import sys

import matplotlib
import numpy as np

matplotlib.use("Agg")
np.int, np.float, np.complex, np.bool = int, float, complex, bool  # Debian's scikit-rf predates numpy 1.24
import matplotlib.pyplot as plt
import skrf

measured, ideal, out = sys.argv[1:]
figure, axes = plt.subplots(2, 2, figsize=(11, 8.4), dpi=200)  # as many pixels as ours
for label, path, style in [("Measured", measured, "-"), ("Ideal", ideal, "--")]:
    network = skrf.Network(path)
    ghz, s, db = network.f / 1e9, network.s, network.s_db
    for panel, rows in [(axes[0, 0], (0, 3)), (axes[0, 1], (1, 2))]:
        for row in rows:
            panel.plot(ghz, db[:, row, 0], style, label=f"{label} S{row + 1}1")
    axes[1, 0].plot(ghz, np.angle(s[:, 2, 0] / s[:, 1, 0], deg=True), style, label=label)
for panel, unit, limits in zip(axes.flat, ("dB", "dB", "degrees"), ((-50, 0), (-20, 1), (70, 110))):
    panel.set(xlabel="Frequency (GHz)", ylabel=unit, ylim=limits)
    panel.grid()
    panel.legend(loc="lower left")
axes[1, 1].axis("off")
figure.savefig(out)
