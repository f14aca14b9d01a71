"""Static modes of a thick coupled microstrip, from Laplace's equation on a graded grid.

Usage: diagnosis-field.py WIDTH GAP THICKNESS HEIGHT EPS_R (lengths in mm). Prints JSON.
"""
import json
import sys

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

width, gap, thickness, height, eps_r = map(float, sys.argv[1:])
FAR = 150


def graded(edges):
    """Lines through each edge, 0.4 um apart there and spreading out from it."""
    lines = [edges[0]]
    for a, b in zip(edges, edges[1:]):
        t = a + (b - a) * (1 - np.cos(np.linspace(0, np.pi, 20001))) / 2
        size = 4e-4 + 0.15 * np.minimum(t - a, np.inf if b == FAR else b - t)
        count = np.r_[0, np.cumsum(np.diff(t) / size[1:])]
        lines += list(np.interp(np.linspace(0, count[-1], int(count[-1]) + 2), count, t)[1:])
    return np.array(lines)


def stiffness(conductances):
    difference = sparse.diags([-1, 1], [0, 1], (len(conductances), len(conductances) + 1))
    return difference.T @ sparse.diags(conductances) @ difference


def lumped(sizes):
    return sparse.diags((np.r_[sizes, 0] + np.r_[0, sizes]) / 2)


def capacitance(eps, is_odd):
    """Of one strip, over that of free space. The odd mode grounds the mirror plane."""
    x, y = graded([0, gap / 2, gap / 2 + width, FAR]), graded([0, height, height + thickness, FAR])
    dx, dy = np.diff(x), np.diff(y)
    layers = np.where(y[1:] < height + 1e-7, eps, 1.0)
    system = sparse.kron(stiffness(1 / dx), lumped(layers * dy))
    system = (system + sparse.kron(lumped(dx), stiffness(layers / dy))).tocsr()
    X, Y = (grid.ravel() for grid in np.meshgrid(x, y, indexing="ij"))
    within = lambda values, start, size: abs(values - start - size / 2) < size / 2 + 1e-7
    strip = within(X, gap / 2, width) & within(Y, height, thickness)
    free = ~(strip | (Y == 0) | ((X == 0) & is_odd))
    volts = strip * 1.0
    volts[free] = spsolve(system[free][:, free].tocsc(), -system[free] @ volts)
    return volts @ system @ volts


def mode(is_odd):
    air, filled = capacitance(1, is_odd), capacitance(eps_r, is_odd)
    return {"ohms": 376.730313 / np.sqrt(air * filled), "epsEff": filled / air}


print(json.dumps({"even": mode(False), "odd": mode(True)}))
