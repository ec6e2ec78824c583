"""What the buckling checks need of a face or of one piece: torsion, warping, plastic modulus and shear centre."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
import shapely
from scipy.optimize import brentq
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from tbfem.readers.drawing.geometry import polygons_in, size_of
from tbfem.readers.drawing.properties import edges_of, inertia_of, upright
from tbfem.readers.drawing.results import DerivedStability, Drawing, Region, Stability
from tbfem.readers.drawing.torsion import MeshError, torsion_of

MOST_REGIONS = 20
# Of a part's size. An offset below this is the mesh's own lack of symmetry.
NOISE = 2e-4
# Of the polar radius of gyration. Further aside than this, the shear centre couples twist with in-plane bending.
MOST_ASIDE = 0.1


def measure_stability(drawing: Drawing) -> Stability:
    found: dict[str, DerivedStability] = {}
    notes = []
    for key, regions in _metal(drawing).items():
        name = "the piece" if drawing.one_piece else f"the {key} face"
        shapes = [Polygon(region.outline, region.holes) for region in regions]
        try:
            found[key], aside = _measure([upright(shape, drawing.exterior) for shape in shapes])
        except MeshError:
            notes.append(
                f"The outline of {name} is too intricate to mesh, so its torsion, warping, plastic and shear-centre "
                "properties are not derived. Give them yourself for the buckling checks."
            )
            continue
        if len(regions) > 1:
            notes.append(
                f"The {len(regions)} regions of {name} may slide on each other, so their torsion and warping constants "
                "are added, and no cell that they close together is counted."
            )
        if aside:
            notes.append(
                f"The shear centre of {name} lies {aside:.3g} {drawing.unit} to one side of its centroid. The buckling "
                "checks take it to be in the plane of bending, and leave out the twist that this offset causes."
            )
    return Stability(**found, notes=tuple(notes))


def _metal(drawing: Drawing) -> dict[str, list[Region]]:
    if drawing.one_piece:
        return {"one_piece": [drawing.regions[drawing.one_piece.region - 1]]}
    faces = ("exterior", "interior") if drawing.section else ()
    return {face: [region for region in drawing.regions if region.part == face] for face in faces}


def _measure(shapes: Sequence[BaseGeometry]) -> tuple[DerivedStability, float]:
    """Return the properties of upright regions, and how far aside their shear centre is if that matters."""
    if len(shapes) > MOST_REGIONS:
        raise MeshError
    each = [torsion_of(polygon) for shape in shapes for polygon in polygons_in(shape)]
    whole = shapely.union_all(shapes)
    # Each region takes a share of a shear force by its own stiffness.
    main, lateral = [inertia_of(shape) for shape in shapes], [inertia_of(upright(shape, "left")) for shape in shapes]
    aside = abs(float(np.average([one.shear_centre[0] for one in each], weights=main)) - whole.centroid.x)
    outward = whole.centroid.y - float(np.average([one.shear_centre[1] for one in each], weights=lateral))
    monosymmetry = _wagner_integral(whole) / inertia_of(whole) + 2 * outward
    noise, radius = NOISE * size_of([whole]), math.sqrt((inertia_of(whole) + sum(lateral)) / whole.area)
    derived = DerivedStability(
        torsion_constant=sum(one.constant for one in each),
        warping_constant=sum(one.warping for one in each),
        plastic_modulus=_plastic_modulus(whole),
        monosymmetry=monosymmetry if abs(monosymmetry) > 2 * noise else 0.0,
        shear_centre=outward if abs(outward) > noise else 0.0,
    )
    return derived, aside if aside > MOST_ASIDE * radius else 0.0


def _wagner_integral(shape: BaseGeometry) -> float:
    """Return ∫y·(x² + y²) dA about the centroid, by Green's theorem, with a rule that is exact for a cubic."""
    start, end = edges_of(shape)
    x, y = np.stack([start, (start + end) / 2, end], axis=1)
    along = np.array([1, 4, 1]) / 6 @ (y * (x * x + y * y))
    return float(np.sum((start[0] * end[1] - end[0] * start[1]) * along) / 5)


def _plastic_modulus(shape: BaseGeometry) -> float:
    """Return the first moment of both halves about the level that parts the area equally."""
    left, top, right, bottom = shape.bounds

    def above(level: float) -> BaseGeometry:
        return shape.intersection(shapely.box(left, 2 * top - bottom, right, level))

    half = above(brentq(lambda level: above(level).area - shape.area / 2, top, bottom, xtol=1e-10 * (bottom - top)))
    return 2 * half.area * (shape.centroid.y - half.centroid.y)
