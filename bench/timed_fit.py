"""Times a fit from Python as timed_fit.cpp times the C++ call, with the array in either order.

Usage: timed_fit.py FILE ROWS COLUMNS RANK LEVEL C|F
"""

import json
import sys
import time
import warnings

import numpy as np

import maxpca

rows, columns, rank, level = map(int, sys.argv[2:6])
values = np.fromfile(sys.argv[1]).reshape(columns, rows).T
if sys.argv[6] == "C":
    values = np.ascontiguousarray(values)
warnings.simplefilter("ignore", maxpca.MaxpcaWarning)

began = time.perf_counter()
loss = maxpca.MaxStablePCA(rank, threshold=level).fit(values).loss_
print(json.dumps({"seconds": time.perf_counter() - began, "loss": loss}))
