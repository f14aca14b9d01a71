"""Four terms of a file in dB, one column wide, with scikit-rf and matplotlib."""
import sys

import matplotlib
import numpy as np

matplotlib.use("Agg")
np.int, np.float, np.complex, np.bool = int, float, complex, bool  # Debian's scikit-rf predates numpy 1.24
import matplotlib.pyplot as plt
import skrf

path, out = sys.argv[1:]
plt.rcParams.update({"font.size": 8, "pdf.fonttype": 42, "svg.fonttype": "none"})
network = skrf.Network(path)
figure, axes = plt.subplots(figsize=(3.5, 2.5), dpi=300)
for row in range(4):
    network.plot_s_db(m=row, n=0, ax=axes)
axes.grid()
figure.tight_layout()
figure.savefig(out)
