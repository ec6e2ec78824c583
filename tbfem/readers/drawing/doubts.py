"""Reasons not to trust the struts that were found. Each would give a wrong section that looks right."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import shapely

from tbfem.errors import Kind, Message
from tbfem.readers.drawing.assembly import Assembly, Strut
from tbfem.readers.drawing.extent import bounds_of
from tbfem.readers.drawing.geometry import clusters, place_in, thickness
from tbfem.readers.drawing.results import Part

# Makers' struts are less thick.
STRUT_MM = 5.0
# Makers draw foam 0.6 mm or more from the faces.
FOAM_CLEAR_MM = 0.5


def doubts_about(struts: Sequence[Strut], assembly: Assembly) -> Iterator[str]:
    yield from _second_profile(struts, assembly)
    yield from _wrong_materials(struts, assembly)
    unnamed = [strut for strut in struts if not all(assembly.named[index] for index in strut.pieces)]
    if unnamed:
        yield from _foam_as_strut(struts, assembly)
    if unnamed and not layers_set_apart(struts, assembly):
        yield from _unlike_shapes(struts, assembly)


def lies_as_foam(index: int, parts: Sequence[Part | None], assembly: Assembly) -> bool:
    """Tell whether a region is a thick block in the break, clear of the faces, and no strut that is drawn loose."""
    shape = assembly.shapes[index]
    core = [other for other, part in enumerate(parts) if part == "core"]
    faces = [assembly.shapes[other] for other, part in enumerate(parts) if part in ("exterior", "interior")]
    _, top, _, bottom = bounds_of([assembly.shapes[other] for other in core])
    left, _, right, _ = bounds_of(faces)
    if not (
        assembly.materials[index] in (None, "plastic")
        and assembly.is_thick(index)
        and shapely.box(left, top, right, bottom).contains(shape.centroid)
        and not shapely.dwithin(faces, shape, FOAM_CLEAR_MM * assembly.millimetre).any()
    ):
        return False
    is_held = bool(assembly.neighbours[index].intersection(core))
    return is_held or thickness(shape) > STRUT_MM * assembly.millimetre


def layers_set_apart(struts: Sequence[Strut], assembly: Assembly) -> bool:
    """Tell whether all the core is named as plastic, or shares a layer that no face is on."""
    core = [index for strut in struts for index in strut.pieces]
    shared = frozenset.intersection(*(assembly.layers[index] for index in core))
    return all(assembly.materials[index] == "plastic" for index in core) or bool(
        shared.difference(*(assembly.layers[index] for index in _faces(struts)))
    )


def _faces(struts: Sequence[Strut]) -> list[int]:
    return sorted({index for strut in struts for index in (strut.outer, strut.inner)})


def _second_profile(struts: Sequence[Strut], assembly: Assembly) -> Iterator[str]:
    links = np.array([(strut.outer, strut.inner) for strut in struts]).T
    profiles = [members for members in clusters(len(assembly.drawn), links) if len(members) > 1]
    if all(assembly.named[index] for index in _faces(struts)):
        return
    if len(profiles) > 1:
        first, second = (place_in(assembly.drawn[members[0]]) for members in profiles[:2])
        yield f"there is one thermally broken profile at {first} and another at {second}"
    outers, inners = map(np.unique, links)
    if len(outers) > 1 and len(inners) > 1:
        first, second = (place_in(assembly.drawn[index]) for index in outers[:2])
        doubt = f"the regions at {first} and {second} may be the faces of two profiles, with a gasket between them"
        yield Message(doubt, Kind.MILD_DOUBT)


def _wrong_materials(struts: Sequence[Strut], assembly: Assembly) -> Iterator[str]:
    core, faces = [index for strut in struts for index in strut.pieces], _faces(struts)
    for index in faces:
        if not assembly.named[index] and (material := assembly.materials[index]) not in (None, "metal"):
            yield f"the region at {place_in(assembly.drawn[index])} lies as a face does, but its layer says {material}"
    of_faces = frozenset().union(*(assembly.layers[index] for index in faces))
    has_plastic = any(assembly.materials[index] == "plastic" or assembly.named[index] for index in core)
    has_own_layer = any(assembly.layers[index] - of_faces for index in core)
    for index in (index for index in core if not assembly.named[index]):
        joins, material = f"the region at {place_in(assembly.drawn[index])} joins the faces", assembly.materials[index]
        if material in ("metal", "rubber", "glass"):
            yield f"{joins}, but its layer says {material}"
        elif has_own_layer and assembly.layers[index] <= of_faces:
            yield f"{joins}, but is on a face's layer, so it may be metal that bridges the break"
        elif has_plastic and material is None and not layers_set_apart(struts, assembly):
            yield f"{joins}, but is not on the layer of the other struts"


def _foam_as_strut(struts: Sequence[Strut], assembly: Assembly) -> Iterator[str]:
    """Foam may share the struts' layer, and be drawn against the faces."""
    sizes = {index: thickness(assembly.shapes[index]) for strut in struts for index in strut.pieces}
    thickest = max(sizes, key=sizes.__getitem__)
    is_block = sizes[thickest] > STRUT_MM * assembly.millimetre or (len(struts) > 2 and assembly.is_thick(thickest))
    if is_block and len(struts) > 1 and sizes[thickest] > 1.25 * min(sizes.values()):
        yield f"the region at {place_in(assembly.drawn[thickest])} joins the faces, but is thick enough to be foam"


def _unlike_shapes(struts: Sequence[Strut], assembly: Assembly) -> Iterator[str]:
    """With no help from layers, only its likeness to the others tells a strut from a screw, a gasket or foam."""
    shapes = [shapely.GeometryCollection([assembly.shapes[index] for index in strut.pieces]) for strut in struts]
    places = [place_in(assembly.drawn[strut.pieces[0]]) for strut in struts]
    if len(struts) == 1 and len(struts[0].pieces) > 1:
        yield f"the two regions in series at {places[0]} may be one strut, or a core and a face under a cover"
    for pair in combinations(range(len(struts)), 2):
        depths, areas = (
            sorted(measure(shapes[index]) for index in pair)
            for measure in (lambda shape: shape.bounds[3] - shape.bounds[1], shapely.area)
        )
        if depths[1] > 1.25 * depths[0] or (len(struts) > 2 and areas[1] > 1.02 * areas[0]):
            yield Message(
                f"the regions at {places[pair[0]]} and {places[pair[1]]} both join the faces, but are so unlike "
                "that one may be foam, a gasket or a screw",
                Kind.MILD_DOUBT,
            )
