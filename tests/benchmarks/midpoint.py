"""Compare the midpoint with other estimates: python tests/benchmarks/midpoint.py

The errors are against the coefficients that the publishers computed from their microdata. Set
EXACTGINI_DATA to the folder with their files.
"""

import os
from pathlib import Path

import numpy as np
from scipy.integrate import quad

import exactgini as eg

EDGES = [1000 * x for x in (*range(10, 55, 5), 60, 75, 100, 125, 150, 200)]


def quadratic_curve(result):
    """The Gini coefficient of the general quadratic Lorenz curve, fitted by least squares.

    After Villaseñor and Arnold, L(1 − L) = a(p² − L) + bL(p − 1) + c(p − L).
    """
    p, L = (np.array(list(x)[1:-1], float) for x in (result.data.p, result.data.L))
    columns = np.column_stack([p * p - L, L * (p - 1), p - L])
    a, b, c = np.linalg.lstsq(columns, L * (1 - L), rcond=None)[0]
    e = -(a + b + c + 1)

    def curve(x):
        root = np.sqrt(max((b * b - 4 * a) * x * x + (2 * b * e - 4 * c) * x + e * e, 0))
        return -(b * x + e + root) / 2

    return 1 - 2 * quad(curve, 0, 1)[0]


def corrected(result):
    square = (result.data.k + 1) ** 2
    return result.lower * square / (square - 1)


ESTIMATES = {
    "the lower bound, which is the trapezoid rule": lambda x: x.lower,
    "that times n²/(n² − 1), after Van Ourti and Clarke": corrected,
    "⅓ of the lower and ⅔ of the upper bound, after Cowell and Mehta": (
        lambda x: (x.lower + 2 * x.upper) / 3
    ),
    "a general quadratic Lorenz curve, by least squares": quadratic_curve,
    "the midpoint": lambda x: x.midpoint,
}


def solved(path, truth, **options):
    """Each complete table's result with its published coefficient, which is kept as a label."""
    by = [truth, *options.pop("by", ())]
    tables = eg.read_tables(path, by=by, **options)
    return [(eg.bounds(x.data), float(x.labels[truth])) for x in tables if x.data]


def as_quintiles(result):
    L = list(result.data.L)
    return eg.bounds(eg.GroupedData.from_shares([1] * 5, [b - a for a, b in zip(L[::2], L[2::2])]))


def errors(pairs, estimate=ESTIMATES["the midpoint"]):
    return np.array([float(estimate(result)) - truth for result, truth in pairs])


def world_bank(folder):
    """The surveys with microdata, as deciles and as quintiles."""
    path, micro = folder / "pip_2023_download.csv", {"distribution_type": "micro"}
    deciles = solved(path, "gini", select=micro)
    return deciles, [(as_quintiles(result), truth) for result, truth in deciles]


def other_sources(folder):
    states = folder / "acs_states_2006_2018.csv"
    counts = {"population": "n_from_*", "edge": EDGES, "overall_mean": "mean_true"}
    fifths = {"mean": ",".join(f"B19081_00{i}E" for i in range(1, 6))}
    edges = ",".join(f"B19080_00{i}E" for i in range(1, 5))
    return {
        "Luxembourg Income Study, deciles": solved(
            folder / "lis_cumulative_deciles.csv", "Gini", share="d*", cumulative=True
        ),
        "US counties, 16 counts and the mean": solved(
            folder / "acs_counties_2006_2010.csv", "gini_true", **counts
        ),
        "US states, quintiles": solved(states, "B19083_001E", **fifths),
        "US states, quintiles with their edges": solved(
            states, "B19083_001E", edge=edges, **fifths
        ),
    }


def report(folder):
    """Yield the lines of two Markdown tables."""
    deciles, quintiles = world_bank(folder)
    yield f"| Estimate, on {len(deciles):,} surveys | Deciles | Largest | Quintiles | Largest |"
    yield "| --- | --- | --- | --- | --- |"
    for name, estimate in ESTIMATES.items():
        sizes = [abs(errors(x, estimate)) for x in (deciles, quintiles)]
        yield f"| {name} | {' | '.join(f'{x.mean():.4f} | {x.max():.3f}' for x in sizes)} |"
    yield ""
    yield "| The midpoint on | Tables | Mean absolute error | Mean error | Largest |"
    yield "| --- | --- | --- | --- | --- |"
    for name, pairs in other_sources(folder).items():
        own = errors(pairs)
        cells = f"{len(own):,} | {abs(own).mean():.4f} | {own.mean():+.4f} | {abs(own).max():.3f}"
        yield f"| {name} | {cells} |"


if __name__ == "__main__":
    print("\n".join(report(Path(os.environ["EXACTGINI_DATA"]))))
