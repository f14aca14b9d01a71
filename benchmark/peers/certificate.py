"""Draws a certificate's two pages with matplotlib, from `test --json` and the unit's file."""
import json
import sys

import matplotlib

matplotlib.use("pdf")
import matplotlib.pyplot as plt
import numpy as np
import skrf
from matplotlib.backends.backend_pdf import PdfPages

A4 = (8.27, 11.69)
COLUMNS = ["name", "verdict", "value", "limit", "margin", "interval", "frequencyHz"]
plt.rcParams["font.size"] = 8


def cell(value):
    if isinstance(value, list):
        return " to ".join(cell(end) for end in value)
    return f"{value:.4g}" if isinstance(value, float) else str(value)


for unit in json.load(open(sys.argv[1]))["units"]:
    network = skrf.Network(unit["file"])
    ghz, db = network.f / 1e9, network.s_db[:, :, 0]
    with PdfPages(f"{sys.argv[2]}/{unit['name']}.pdf") as pdf:
        page, (checks, record) = plt.subplots(2, figsize=A4)
        page.suptitle(f"Test certificate: {unit['name']}, {unit['verdict']}")
        rows = [[cell(check[key]) for key in COLUMNS] for check in unit["checks"]]
        facts = [[key, str(value)] for key, value in unit["origin"].items()]
        for axes, table in ((checks, [COLUMNS, *rows]), (record, facts)):
            axes.axis("off")
            axes.table(table, loc="upper center").auto_set_font_size(False)
        page.text(0.1, 0.05, "Approved by          Signature          Date")
        pdf.savefig(page)
        plt.close(page)

        page, panels = plt.subplots(2, 2, figsize=A4)
        phase = np.angle(network.s[:, 2, 0] / network.s[:, 1, 0], deg=True)
        for axes, traces in zip(panels.flat, (db[:, [0, 3]], db[:, [1, 2]], phase, db[:, 2])):
            axes.plot(ghz, traces)
            axes.plot(ghz, traces, "--")  # In place of the model.
            axes.set_xlabel("Frequency (GHz)")
            axes.grid()
        pdf.savefig(page)
        plt.close(page)
