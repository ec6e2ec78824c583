"""The exact sandwich element, for every link of a mesh at once. docs/theory/theory.md derives it.

A node moves by (w, φ, s, u), where u is the exterior face's axial displacement carried to its air side. These are
continuous where the section changes. An element works in (w, ψ, γ, u0), in which its modes uncouple.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tbfem.model.properties import SectionProperties
from tbfem.quantities.arrays import Floats, Number
from tbfem.solver.mesh import Mesh

# Below this r = α·h/2 the closed forms cancel, and series take their place.
SHORT = 0.5

SWAY, BEND, SLIP, STRETCH = range(4)


class Rigidity(NamedTuple):
    """The section of each link. Every stiffness includes E."""

    distance: Floats  # D
    axial: Floats  # EA
    own: Floats  # Io
    total: Floats  # It
    series: Floats  # Ir = Io·Ic/It
    share: Floats  # ν = Ic/It
    core: Floats  # k
    decay: Floats  # α
    shear_compliance: Floats  # 1/GA


class Elements(NamedTuple):
    """With r = α·h/2: t0 = tanh(r)/r, t1 = (1 − t0)/r² and t2 = (1/3 − t1)/r²."""

    rigidity: Rigidity
    half: Floats
    r: Floats
    t0: Floats
    t1: Floats
    t2: Floats
    to_element: Floats  # (link, 4, 4): from a node's motion to (w, ψ, γ, u0)


def build_elements(mesh: Mesh) -> Elements:
    face_shear = mesh.member.face_shear
    table = mesh.on_links(lambda section: _section_values(section, face_shear))
    stiffnesses, to_element = table[: len(Rigidity._fields)], table[len(Rigidity._fields) :]
    rigidity = Rigidity(*stiffnesses)
    half = 0.5 * mesh.length
    r = rigidity.decay * half
    return Elements(rigidity, half, r, *_tanh_ratios(r, half), to_element.T.reshape(-1, 4, 4))


def _section_values(section: SectionProperties, face_shear: bool) -> Sequence[Number]:
    distance, own, couple, offset = (
        section.lever, section.own_stiffness, section.couple_stiffness, section.exterior_offset,
    )  # fmt: skip
    total = own + couple
    share = couple / total
    shear = section.shear_stiffness if face_shear else None
    # One piece has its slip held at every node and tied to nothing else, so any stiffness serves that mode.
    series = own if section.is_one_piece else own * share
    decay = distance * (section.core.stiffness / series) ** 0.5
    return (
        distance, section.axial_stiffness, own, total, series, share, section.core.stiffness, decay,
        0.0 if shear is None else 1 / shear,
        1.0, 0.0, 0.0, 0.0,
        0.0, 1.0, -share / distance, 0.0,
        0.0, 0.0, 1 / distance, 0.0,
        0.0, -(section.exterior.air_side + offset), offset / distance, 1.0,
    )  # fmt: skip


def face_levers(section: SectionProperties) -> Sequence[Number]:
    """Return how far each face moves along x when the section turns through one radian."""
    depth = section.exterior.air_side
    return -depth, -(depth + section.distance)


def face_motion(section: SectionProperties) -> Sequence[Number]:
    """Return the matrix, row by row, from a node's motion to (w, φ, u1, u2)."""
    exterior, interior = face_levers(section)
    return (
        1.0, 0.0, 0.0, 0.0,
        0.0, 1.0, 0.0, 0.0,
        0.0, exterior, 0.0, 1.0,
        0.0, interior, 1.0, 1.0,
    )  # fmt: skip


def _tanh_ratios(r: Floats, half: Floats) -> tuple[Floats, Floats, Floats]:
    long = np.maximum(r, SHORT)
    square = long * long
    t0 = np.tanh(long) / long
    t1 = (1 - t0) / square
    t2 = (1 / 3 - t1) / square
    short = ((r < SHORT) & (half > 0)).nonzero()[0]
    if len(short):
        # Lambert's continued fraction, tanh(r)/r = 1/(1 + r²/(3 + r²/(5 + …))), gives all three without cancelling.
        square = r[short] ** 2
        tail = 15 + square / 17
        for odd in (13, 11, 9, 7, 5):
            tail = odd + square / tail
        t1[short] = near = 1 / (3 + square / tail + square)
        t2[short] = near * (1 + 1 / tail) / 3
        t0[short] = 1 - square * near
    return t0, t1, t2


def mode_measures(elements: Elements) -> tuple[Floats, Floats]:
    """Return the matrices that take the motions of a link's left and right nodes to its four modes."""
    rigidity, half, r, _, t1, _, to_element = elements
    left, right = -to_element, to_element.copy()
    left[:, SWAY, 1] = right[:, SWAY, 1] = -half
    left[:, SWAY, 2] = right[:, SWAY, 2] = half * rigidity.share * (r * r * t1) / rigidity.distance
    return left, right


def flexibilities(elements: Elements) -> Floats:
    """Return (link, mode): how far each mode gives under a unit of its force, which is V, −M, G or N."""
    rigidity, half, _, t0, t1, _, _ = elements
    length, bend = 2 * half, 1 / rigidity.total
    flexibility = np.empty((4, len(half)))
    flexibility[SWAY] = half * half * (bend / 3 + rigidity.share * t1 / rigidity.own) + rigidity.shear_compliance
    flexibility[BEND] = bend
    flexibility[SLIP] = t0 / rigidity.series
    flexibility[STRETCH] = 1 / rigidity.axial
    return (flexibility * length).T


def core_springs(elements: Elements) -> tuple[Floats, Floats]:
    """Return the core as an exact spring k·tanh(r)/α on the slip at each end, and sech²r.

    The slip-gradient mode then reads sech²r·Δγ = flexibility × force, and no node touches the next directly.
    """
    tanh = elements.r * elements.t0
    return elements.rigidity.core * elements.half * elements.t0, 1 - tanh * tanh
