"""Writes a planted model of rank 10 with 5% noise as a NetCDF grid.

Usage: planted_grid.py DAYS ROWS COLUMNS FILE.nc
"""

import sys

import numpy as np
from scipy.io import netcdf_file

days, rows, columns = map(int, sys.argv[1:4])
random = np.random.default_rng(1)
decoder = random.random((rows * columns, 10), dtype=np.float32) ** 3
decoder[:10] = np.eye(10)
decoder *= 0.95 / decoder.sum(axis=1, keepdims=True)
loadings = np.ascontiguousarray(decoder.T)

with netcdf_file(sys.argv[4], "w", version=2) as file:
    for name, values, units in (
        ("time", np.arange(days), "days since 2000-01-01"),
        ("lat", np.linspace(40, 60, rows), "degrees_north"),
        ("lon", np.linspace(0, 40, columns), "degrees_east"),
    ):
        file.createDimension(name, len(values))
        axis = file.createVariable(name, "d", (name,))
        axis[:] = values
        axis.units = units
    rain = file.createVariable("rain", "f", ("time", "lat", "lon"))
    for day in range(days):
        signal = (loadings / random.exponential(size=(10, 1)).astype(np.float32)).max(axis=0)
        rain[day] = np.maximum(signal, 0.05 / random.exponential(size=signal.size)).reshape(rows, columns)
