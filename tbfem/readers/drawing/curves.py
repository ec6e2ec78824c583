"""Flatten arcs and splines to points.

ezdxf's own paths stand Bézier curves in for arcs, which puts a circle's inertia out by 6e-4.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline

from tbfem.quantities.arrays import Floats
from tbfem.readers.drawing.sheet import check_point_count

Vector = Sequence[float]

# A chord strays no further than this from its curve, which keeps the area of a 1 mm wall within 4e-5.
SAG_MM = 5e-5
# The coarsest step keeps the inertia of any circle within 6e-5; the most chords bound the work on a huge one.
COARSEST_STEP = math.radians(0.75)
MOST_CHORDS = 2048
PROBES_PER_SPAN = 16
HIGHEST_DEGREE = 25


def arc(centre: Vector, major: Vector, minor: Vector, start: float, sweep: float, sag: float) -> Floats:
    """Return points on centre + major·cos t + minor·sin t."""
    radius = float(max(np.linalg.norm(major), np.linalg.norm(minor)))
    angles = start + _steps(radius, sweep, sag)
    return np.asarray(np.asarray(centre) + np.outer(np.cos(angles), major) + np.outer(np.sin(angles), minor))


def anticlockwise_sweep(start: float, end: float) -> float:
    """Return the angle from `start` to `end`; ends that differ by a whole turn make a whole turn."""
    sweep = (end - start) % math.tau
    return math.tau if sweep < 1e-6 < abs(end - start) else sweep


def polyline(vertices: Sequence[Sequence[float]], closed: bool, sag: float) -> Floats:
    """Return the points of a polyline whose vertices are (x, y, bulge)."""
    table = np.array(vertices, dtype=float).reshape(-1, 3)
    if closed:
        table = np.vstack([table, table[:1]])
    places = table[:, 0] + 1j * table[:, 1]
    runs, done, count = [], 0, 0
    for index in np.flatnonzero((table[:-1, 2] != 0) & (places[:-1] != places[1:])):
        sweep, chord = 4 * math.atan(table[index, 2]), places[index + 1] - places[index]
        if abs(sweep) < 1e-9:
            continue
        angles = _steps(abs(chord / (2 * math.sin(sweep / 2))), sweep, sag)[1:-1]
        # Measured from the chord and not the centre, which for a shallow arc is too far away to be precise.
        along = np.sin(angles / 2) / math.sin(sweep / 2) * np.exp(0.5j * (angles - sweep))
        runs += [places[done : index + 1], places[index] + chord * along]
        done, count = int(index) + 1, count + len(angles)
        check_point_count(count)
    points = np.concatenate([*runs, places[done:]])
    return np.column_stack([points.real, points.imag])


def spline(
    controls: Floats, weights: Sequence[float], knots: Sequence[float], degree: int, periodic: bool, sag: float
) -> Floats:
    """Return points on a rational B-spline."""
    if not 0 < degree <= HIGHEST_DEGREE:
        raise ValueError(f"a spline has degree {degree}")
    if periodic and not len(knots):
        knots = range(len(controls) + 1)
    if not len(knots):
        knots = np.pad(np.arange(len(controls) - degree + 1.0), degree, mode="edge").tolist()
    weight = np.array(weights if len(weights) else np.ones(len(controls)))[:, None]
    weighted, spaced = np.hstack([controls * weight, weight]), np.array(knots, dtype=float)
    if len(knots) == (count := len(controls)) + 1:
        # A periodic spline may list just one period of its knots and control points.
        turns, within = np.divmod(np.arange(-degree, count + degree + 1), count)
        spaced = spaced[within] + turns * (spaced[-1] - spaced[0])
        weighted = weighted[np.arange(count + degree) % count]
    return _sample(BSpline(spaced, weighted, degree), sag)


def spline_through(points: Floats, tangents: Sequence[Floats], closed: bool, sag: float) -> Floats:
    """Return points on the cubic that CAD programs fit through points, with the chord length as its parameter."""
    if closed:
        points = np.vstack([points, points[:1]])
    points = points[np.r_[True, np.diff(points, axis=0).any(axis=1)]]
    if len(points) < 2:
        return points
    lengths = np.r_[0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()]
    weighted = np.column_stack([points, np.ones(len(points))])
    if closed:
        return _sample(make_interp_spline(lengths, weighted, bc_type="periodic"), sag)
    conditions: Any = tuple(
        [(1, np.r_[tangent / np.linalg.norm(tangent), 0]) if tangent.any() else (2, np.zeros(weighted.shape[1]))]
        for tangent in tangents
    )
    return _sample(make_interp_spline(lengths, weighted, bc_type=conditions), sag)


def _steps(radius: float, sweep: float, sag: float) -> Floats:
    chords = abs(sweep) * max(math.sqrt(radius / (8 * sag)), 1 / COARSEST_STEP)
    return np.linspace(0, sweep, math.ceil(min(max(chords, 2), MOST_CHORDS)) + 1)


def _sample(weighted: BSpline[np.float64], sag: float) -> Floats:
    """Sample a spline whose last coordinate is its weight, each span as finely as its curvature asks."""

    def at(parameters: Floats) -> Floats:
        values = weighted(parameters)
        return np.asarray(values[..., :-1] / values[..., -1:])

    breaks = np.unique(weighted.t[weighted.k : len(weighted.t) - weighted.k])
    check_point_count(len(breaks) * PROBES_PER_SPAN)
    probes = at(np.linspace(breaks[:-1], breaks[1:], PROBES_PER_SPAN + 1))
    probe_sag = np.linalg.norm(np.diff(probes, 2, axis=0), axis=-1).max(axis=0) / 8
    if not np.isfinite(probe_sag).all():
        raise ValueError("a spline has a weight of zero, or a value that is not a number")
    chords = np.clip(np.ceil(PROBES_PER_SPAN * np.sqrt(probe_sag / sag)), 1, MOST_CHORDS)
    check_point_count(chords.sum())
    return at(np.interp(np.arange(chords.sum() + 1), np.r_[0, chords.cumsum()], breaks))
