"""Minimum zones by SciPy's linear programs, repeated about each new solution. Reads cases as JSON."""
import json
import sys

import numpy as np
from scipy.optimize import linprog


def distances(kind, points, x):
    if kind == "line":
        return (points[:, 1] - x[0] * points[:, 0]) / np.hypot(1, x[0])
    if kind == "plane":
        return (points[:, 2] - points[:, :2] @ x) / np.sqrt(1 + x @ x)
    if kind in ("circle", "sphere"):
        return np.linalg.norm(points[:, : len(x)] - x, axis=1)
    axis = np.array([x[2], x[3], 1])
    across = np.cross(points - [x[0], x[1], 0], axis)
    return np.linalg.norm(across, axis=1) / np.linalg.norm(axis)


def zone(kind, points):
    x = np.zeros({"line": 1, "plane": 2, "circle": 2, "sphere": 3, "cylinder": 4}[kind])
    ones, widths = np.ones((len(points), 1)), []
    for _ in range(5):
        values = distances(kind, points, x)
        nudges = 1e-6 * np.eye(len(x))
        slopes = np.array([distances(kind, points, x + h) - distances(kind, points, x - h) for h in nudges]).T / 2e-6
        rows = np.block([[slopes, -ones, 0 * ones], [-slopes, 0 * ones, ones]])
        scaled = 1e3 * (values - values.mean())
        x = x + linprog([0] * len(x) + [1, -1], rows, np.r_[-scaled, scaled], bounds=(None, None)).x[: len(x)] / 1e3
        widths.append(np.ptp(distances(kind, points, x)))
    return min(widths)


print(json.dumps([zone(case["type"], np.array(case["points"])) for case in json.load(sys.stdin)]))
