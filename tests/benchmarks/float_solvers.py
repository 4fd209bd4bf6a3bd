"""Δ* in floating point. Each function prepares its input, and returns the call to be timed."""

import clarabel
import numpy as np
from scipy import optimize, sparse


def _normalised(population, means):
    h = np.array(population, dtype=float)
    h /= h.sum()
    beta = np.array(means, dtype=float)
    return h, beta / (h @ beta)


def clarabel_solver(population, means):
    """min Σ g_i r_i² with r_(i−1) + r_i ≥ h_i, scaled so that the widths and gaps are near 1."""
    h, beta = _normalised(population, means)
    n = len(h)
    gaps = np.diff(beta, prepend=0)
    cost = sparse.diags(2 * gaps / gaps.mean(), format="csc")
    rows = -sparse.diags([np.ones(n), np.ones(n - 1)], [0, 1], format="csc")
    linear, limits, cones = np.zeros(n), -h * n, [clarabel.NonnegativeConeT(n)]
    settings = clarabel.DefaultSettings()
    settings.verbose = False

    def run():
        solution = clarabel.DefaultSolver(cost, linear, rows, limits, cones, settings).solve()
        return solution.obj_val * gaps.mean() / n**2

    return run


def lbfgs_solver(population, means):
    """max Δ over each slope's position in its range, with the exact gradient."""
    h, beta = _normalised(population, means)
    gaps, scale = np.diff(beta), len(h) ** 2

    def negative_delta(position):
        b = position * gaps
        a = np.concatenate([beta[:1], gaps - b])
        width = np.maximum(a[:-1] + b, 1e-300)
        x = np.append(h[:-1] * b / width, h[-1])
        y = h[:-1] * a[:-1] / width
        return -scale * (h * x) @ a, -scale * gaps * (y**2 - x[1:] ** 2)

    def run():
        start, ranges = np.full(len(gaps), 0.5), optimize.Bounds(0, 1)
        best = optimize.minimize(negative_delta, start, jac=True, method="L-BFGS-B", bounds=ranges)
        return -best.fun / scale

    return run
