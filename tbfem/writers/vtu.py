"""The faces and the core, or the one piece, as a mesh of quadrilaterals, for ParaView."""

from __future__ import annotations

from pathlib import Path
from xml.sax.saxutils import escape

import meshio
import numpy as np

from tbfem.analysis.results import CaseResult
from tbfem.analysis.solve import Result
from tbfem.errors import printable
from tbfem.quantities.arrays import Floats
from tbfem.writers.layers import layer_depths

# Six lines run along the beam: the two sides of the exterior face, of the core, and of the interior face.
_DEPTH_OF_LINE = [0, 1, 1, 2, 2, 3]
_FACE_OF_LINE = [0, 0, 0, 1, 1, 1]
_LINES_OF_ONE_PIECE = [0, 5]


def write_vtu(result: Result, path: Path) -> None:
    """x runs along the beam, y toward the interior and z with lateral loads. Warp by any "CASE/displacement"."""
    states = list(result.items())
    for history, steps in result.histories.items():
        states += [(f"{history}/{number} {step.name}", step) for number, step in enumerate(steps, 1)]
    x = np.unique(np.concatenate([case.stations() for _, case in states]))
    fields = next(iter(result.values())).solution.fields
    mesh, link = fields.mesh, fields.links[fields.locate(x)[0]]
    lines = _LINES_OF_ONE_PIECE if mesh.member.is_one_piece else list(range(len(_FACE_OF_LINE)))
    depths = mesh.on_links(layer_depths, link)[_DEPTH_OF_LINE][lines]
    centroids = mesh.on_links(lambda s: s.centroid_depths, link)[_FACE_OF_LINE][lines]

    point = np.arange(depths.size).reshape(depths.shape)
    quads = np.stack((point[::2, :-1], point[::2, 1:], point[1::2, 1:], point[1::2, :-1]), axis=-1)
    # No cell bridges a joint, so a warped joint is seen to open.
    quads = quads[:, ~np.isin(x[1:], mesh.x[mesh.joints])]
    data = {}
    for title, case in states:
        # meshio writes names into its XML as they are.
        name = escape(printable(title), {'"': "&quot;"}).encode("ascii", "xmlcharrefreplace").decode()
        data[f"{name}/displacement"] = _displacements(case, x, depths - centroids)
        data |= {f"{name}/{field}": np.tile(case[field](x), len(depths)) for field in case.field_names}
    points = np.stack((np.broadcast_to(x, depths.shape), depths, np.zeros_like(depths)), axis=-1).reshape(-1, 3)
    parts = np.arange(len(quads)).repeat(quads.shape[1])
    meshio.vtu.write(path, meshio.Mesh(points, [("quad", quads.reshape(-1, 4))], data, {"part": [parts]}))


def _displacements(case: CaseResult, x: Floats, below_centroid: Floats) -> Floats:
    member = case.solution.mesh.member
    if member.is_one_piece:
        at_centroid = case["axial_displacement"](x)
    else:
        at_centroid = np.array((case.axial_exterior(x), case.axial_interior(x)))[_FACE_OF_LINE]
    along = at_centroid - case.rotation(x) * below_centroid
    sideways = case["lateral_deflection"](x) if member.has_lateral_loads else np.zeros_like(x)
    return np.stack(np.broadcast_arrays(along, case.deflection(x), sideways), axis=-1).reshape(-1, 3)
