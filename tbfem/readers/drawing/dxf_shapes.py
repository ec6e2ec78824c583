"""The points of each kind of DXF entity, in the coordinates of the block that holds it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from ezdxf.entities.boundary_paths import ArcEdge, EllipseEdge, LineEdge, PolylinePath
from ezdxf.lldxf.const import BOUNDARY_PATH_TEXTBOX, VTX_SPLINE_FRAME_CONTROL_POINT

from tbfem.quantities.arrays import Floats
from tbfem.readers.drawing import curves

HATCHES = frozenset({"HATCH", "MPOLYGON"})
SHAPES = HATCHES | {"LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE"}


def runs_of(entity: Any, sag: float) -> Iterator[Floats]:
    """Yield the entity's runs of (x, y, z) points."""
    values, kind = entity.dxf, entity.dxftype()
    if kind == "LINE":
        yield np.array([values.start.xyz, values.end.xyz])
    elif kind in ("ARC", "CIRCLE"):
        start, end = (values.start_angle, values.end_angle) if kind == "ARC" else (0, 360)
        yield _from_own_plane(entity, _circular(values.center, values.radius, start, end, sag), values.center.z)
    elif kind == "ELLIPSE":
        start = values.start_param
        sweep = curves.anticlockwise_sweep(start, values.end_param)
        yield curves.arc(values.center.xyz, values.major_axis.xyz, entity.minor_axis.xyz, start, sweep, sag)
    elif kind == "SPLINE":
        tangents = values.get("start_tangent"), values.get("end_tangent")
        yield _spline(entity, entity.knots, values.degree, tangents, entity.closed, sag)
    elif kind == "LWPOLYLINE":
        yield _from_own_plane(entity, curves.polyline(entity.get_points("xyb"), entity.closed, sag), values.elevation)
    elif kind == "POLYLINE":
        yield _old_polyline(entity, sag)
    else:
        offset = np.array(values.offset_vector.xyz[:2]) if kind == "MPOLYGON" else 0.0
        for path in entity.paths:
            # A hatch keeps clear of text, but the material does not.
            if not path.path_type_flags & BOUNDARY_PATH_TEXTBOX:
                for run in _boundary(path, sag):
                    yield _from_own_plane(entity, run + offset, values.elevation.z)


def _from_own_plane(entity: Any, points: Floats, elevation: float) -> Floats:
    """Leave the object coordinate system, in which a mirrored entity has its x reversed."""
    axes = entity.ocs()
    return np.asarray(points @ np.array([axes.ux.xyz, axes.uy.xyz]) + elevation * np.array(axes.uz.xyz))


def _circular(centre: Any, radius: float, start_degrees: float, end_degrees: float, sag: float) -> Floats:
    start, radius = math.radians(start_degrees), abs(radius)
    sweep = curves.anticlockwise_sweep(start, math.radians(end_degrees))
    return curves.arc((centre.x, centre.y), (radius, 0), (0, radius), start, sweep, sag)


def _old_polyline(entity: Any, sag: float) -> Floats:
    drawn = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & VTX_SPLINE_FRAME_CONTROL_POINT]
    if entity.is_3d_polyline:
        return _in_space(vertex.location for vertex in drawn + drawn[: int(entity.is_closed)])
    vertices = [(vertex.location.x, vertex.location.y, vertex.bulge) for vertex in drawn]
    return _from_own_plane(entity, curves.polyline(vertices, entity.is_closed, sag), entity.dxf.elevation.z)


def _spline(source: Any, knots: Any, degree: int, tangents: Iterable[Any], closed: bool, sag: float) -> Floats:
    if len(source.control_points):
        return curves.spline(_in_space(source.control_points), source.weights, knots, degree, closed, sag)
    directions = _in_space((0, 0) if tangent is None else tangent for tangent in tangents)
    return curves.spline_through(_in_space(source.fit_points), list(directions), closed, sag)


def _in_space(points: Iterable[Any]) -> Floats:
    return np.array([(*point, 0.0)[:3] for point in points], dtype=float).reshape(-1, 3)


def _boundary(path: Any, sag: float) -> Iterator[Floats]:
    if isinstance(path, PolylinePath):
        yield curves.polyline(path.vertices, True, sag)
        return
    for edge in path.edges:
        if isinstance(edge, LineEdge):
            yield _in_space([edge.start, edge.end])[:, :2]
        elif isinstance(edge, ArcEdge):
            yield _circular(edge.center, edge.radius, edge.start_angle, edge.end_angle, sag)
        elif isinstance(edge, EllipseEdge):
            whole = math.isclose(abs(edge.end_angle - edge.start_angle), 360)
            sweep = math.tau if whole else curves.anticlockwise_sweep(edge.start_param, edge.end_param)
            x, y = edge.major_axis.x, edge.major_axis.y
            minor = -y * edge.ratio, x * edge.ratio
            yield curves.arc((edge.center.x, edge.center.y), (x, y), minor, edge.start_param, sweep, sag)
        else:
            tangents = edge.start_tangent, edge.end_tangent
            yield _spline(edge, edge.knot_values, edge.degree, tangents, bool(edge.periodic), sag)[:, :2]
