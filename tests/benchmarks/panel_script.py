"""What a user would write without exactgini: pandas, and one Clarabel call for each row."""

import sys

import clarabel
import numpy as np
import pandas as pd
from scipy import sparse

if __name__ == "__main__":
    frame = pd.read_csv(sys.argv[1], index_col=0)
    n, settings, found = frame.shape[1], clarabel.DefaultSettings(), []
    settings.verbose = False
    rows = -sparse.diags([np.ones(n), np.ones(n - 1)], [0, 1], format="csc")
    cost, cones = sparse.identity(n, format="csc"), [clarabel.NonnegativeConeT(n)]
    ranks, linear, limits = (2 * np.arange(n) + 1 - n) / n**2, np.zeros(n), -np.ones(n)
    for means in frame.to_numpy(float):
        beta = means / means.mean()
        cost.data = 2 * np.diff(beta, prepend=0)
        delta = clarabel.DefaultSolver(cost, linear, rows, limits, cones, settings).solve().obj_val
        found.append((ranks @ beta, ranks @ beta + delta / n**2))
    pd.DataFrame(found, frame.index, ["lower", "upper"]).to_csv(sys.argv[2], float_format="%.6f")
