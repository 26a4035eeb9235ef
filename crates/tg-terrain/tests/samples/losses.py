"""Prints the diffraction that pycraf finds for the made-up profiles of terrain/loss.rs."""

import numpy as np
from astropy import units as u
from pycraf import conversions, pathprof

SHAPES = {
    "flat": lambda t: 0 * t,
    "ridge": lambda t: 100 + 180 * np.exp(-(((t - 0.4) / 0.03) ** 2)),
    "waves": lambda t: 300 + 60 * np.sin(17 * t) + 25 * np.sin(61 * t) + 200 * t,
    "valley": lambda t: 500 - 1200 * t * (1 - t),
}
# The shape, km, parts, MHz, the two heights, and whether the polarisation is vertical.
CASES = [
    ("flat", 8, 90, 900, 2, 2, 1),
    ("flat", 27, 300, 900, 10, 10, 1),
    ("flat", 90, 500, 144, 30, 5, 1),
    ("flat", 40, 200, 100, 2, 12, 0),
    ("flat", 12, 100, 2400, 25, 20, 1),
    ("ridge", 15, 170, 868, 10, 2, 1),
    ("ridge", 15, 170, 5800, 200, 175, 1),
    ("ridge", 160, 900, 433, 20, 20, 0),
    ("waves", 33, 400, 900, 6, 3, 1),
    ("waves", 2, 23, 100, 1, 1, 1),
    ("valley", 20, 220, 900, 2, 2, 1),
    ("valley", 120, 700, 100, 15, 40, 1),
]
for shape, km, parts, mhz, a, b, vertical in CASES:
    t = np.arange(parts + 1) / parts
    path = pathprof.PathProp(
        mhz * u.MHz, 290 * u.K, 1013 * u.hPa, 0 * u.deg, 0 * u.deg, km / 111.2 * u.deg, 0 * u.deg,
        a * u.m, b * u.m, km / parts * u.km, 50 * u.percent, omega=0 * u.percent, polarization=vertical,
        # This gradient makes the Earth 4/3 as large.
        delta_N=39.25 * conversions.dimless / u.km, N0=325 * conversions.dimless,
        hprof_dists=t * km * u.km, hprof_heights=SHAPES[shape](t) * u.m,
        hprof_bearing=90 * u.deg, hprof_backbearing=-90 * u.deg,
    )
    loss = pathprof.loss_diffraction(path)[0].value
    kind = "Vertical" if vertical else "Horizontal"
    print(f"({shape}, {km}.0, {parts}, {mhz}.0, [{a}.0, {b}.0], {kind}, {loss:.4f}),")
