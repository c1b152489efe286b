"""Writes a noisy, unevenly bright scan as a 16-bit TIFF: drilled-block.py FILE SIDE DEPTH.

The part is a block drilled along all three axes, with holes of radius 10.3 every 96 voxels.
"""
import sys
from functools import cache

import numpy as np
import tifffile
from scipy.special import ndtr

path, side, depth = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
PITCH, MARGIN, BLUR = 96, 11.6, 0.9
# A real blur draws a hole's halfway level in by this much; blurring a distance does not.
RADIUS = 10.3 - BLUR**2 / (2 * 10.3)
y, x = np.mgrid[:side, :side].astype(np.float32)
fold = lambda values: values % PITCH - PITCH / 2 + 0.3
walls = np.maximum(np.abs(x - (side - 1) / 2), np.abs(y - (side - 1) / 2)) - (side - 1) / 2 + MARGIN
flat = np.maximum(walls, RADIUS - np.hypot(fold(x), fold(y)))
material = 1 - 0.2 * np.clip(1 - (np.hypot(x - side / 2, y - side / 2) / (0.7 * side)) ** 2, 0, 1)
noise = np.random.default_rng(1).normal(0, 400, 2 * side * side).astype(np.float32)


@cache
def clean_slice(z, beyond_ends):
    across = RADIUS - np.minimum(np.hypot(fold(x + PITCH / 2), fold(z)), np.hypot(fold(y + PITCH / 2), fold(z + PITCH / 2)))
    distance = np.maximum(np.maximum(flat, across), beyond_ends)
    return 8000 + 24000 * material * ndtr(-distance / BLUR)


def slices():
    for z in range(depth):
        beyond_ends = max(-6 * BLUR, abs(z - (depth - 1) / 2) - (depth - 1) / 2 + MARGIN)
        start = z * 7919 % (side * side)
        grey = clean_slice(z % PITCH, beyond_ends) + noise[start : start + side * side].reshape(side, side)
        yield grey.astype(np.uint16)


tifffile.imwrite(path, slices(), shape=(depth, side, side), dtype=np.uint16, photometric="minisblack", bigtiff=True)
