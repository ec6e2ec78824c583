"""Walk a DXF's model space and its blocks, and sort what is seen there into strokes and annotation."""

from __future__ import annotations

import itertools
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import shapely
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Vec3
from ezdxf.xclip import XClip

from tbfem.errors import InputError, printable, quote
from tbfem.quantities.arrays import Floats
from tbfem.readers.drawing.curves import SAG_MM
from tbfem.readers.drawing.dxf_file import choose_unit, grid_of, load_document
from tbfem.readers.drawing.dxf_shapes import HATCHES, SHAPES, runs_of
from tbfem.readers.drawing.plane import Run, choose_axes
from tbfem.readers.drawing.sheet import Islands, Sheet, Stroke

TEXTS = frozenset({"TEXT", "MTEXT", "ATTRIB", "ATTDEF"})
ANNOTATION = {
    **dict.fromkeys(TEXTS, "text"),
    **dict.fromkeys(("DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION", "TOLERANCE"), "dimension"),
    **dict.fromkeys(("LEADER", "MLEADER", "MULTILEADER"), "leader"),
    **dict.fromkeys(("XLINE", "RAY"), "construction line"),
    **dict.fromkeys(("SOLID", "TRACE"), "solid fill"),
    "POINT": "point",
    "IMAGE": "image",
}
# These may be part of the profile, so to pass over them could give a wrong section.
UNREADABLE = frozenset({"REGION", "BODY", "3DSOLID", "3DFACE", "MESH", "MLINE", "PLANESURFACE", "ACAD_PROXY_ENTITY"})
# R12 keeps the lines of each hatch pattern and dimension in an unnamed block.
UNNAMED_BLOCKS = {"*X": "hatch pattern", "*D": "dimension"}
DASHED_NAMES = re.compile("center|centre|dash|dot|hidden|phantom", re.IGNORECASE)
DASH_LENGTH_CODE = 49


def read_dxf(content: bytes, unit: str | None, ignored: Collection[str]) -> Sheet:
    """Return what is visible in model space. `ignored` holds layer names in folded case."""
    try:
        return _read(content, unit, ignored)
    except InputError:
        raise
    except Exception as error:  # On a damaged file, ezdxf raises every kind.
        cause = printable(str(error).removeprefix("DXFStructureError: ")[:120]).strip(" .")
        raise InputError(
            f"is a damaged DXF{f' ({cause})' if cause else ''}. Open it in a CAD program, audit it and save it again."
        ) from None


# Values that are not numbers are refused where the points are admitted.
@np.errstate(all="ignore")
def _read(content: bytes, unit: str | None, ignored: Collection[str]) -> Sheet:
    document, unit_in_header = load_document(content)
    unit, notes = choose_unit(unit_in_header, unit)
    sheet = Sheet(unit, notes=notes)
    walk = _Walk(document, sheet, ignored)
    walk.visit(document.modelspace(), _Placing(np.eye(4), 1.0, "0", "continuous"))
    walk.lay_flat()
    in_paper_space = sum(
        entity.dxftype() != "VIEWPORT" for layout in document.layouts if layout.is_any_paperspace for entity in layout
    )
    sheet.leave_out("object", "in paper space", count=in_paper_space)
    return sheet


class _Placing(NamedTuple):
    """What an entity inherits from the block references around it. `matrix` acts on row vectors."""

    matrix: Floats
    scale: float
    layer: str
    linetype: str

    def in_space(self, points: Floats) -> Floats:
        return np.asarray(points @ self.matrix[:3, :3] + self.matrix[3, :3])


@dataclass
class _Walk:
    document: Document
    sheet: Sheet
    ignored: Collection[str]

    def __post_init__(self) -> None:
        self.styles = {decode_dxf_unicode(layer.dxf.name).casefold(): layer for layer in self.document.layers}
        self.sheet.layers.update(decode_dxf_unicode(layer.dxf.name) for layer in self.document.layers)
        self.has_dashes = {
            linetype.dxf.name.casefold(): any(
                tag.code == DASH_LENGTH_CODE and tag.value < 0 for tag in linetype.pattern_tags.tags
            )
            for linetype in self.document.linetypes
        }
        self.hatch_numbers = itertools.count(1)
        self.drawn: list[tuple[Run, int, Islands]] = []
        self.dashed: list[Floats] = []
        self.texts: list[Floats] = []

    def lay_flat(self) -> None:
        """Put what was visited on the sheet, as it is seen square to the profile."""
        axes = choose_axes([run for run, _, _ in self.drawn], self.sheet)
        self.sheet.strokes += [
            Stroke(run.layer, shapely.LineString(run.points @ axes), hatch, islands)
            for run, hatch, islands in self.drawn
        ]
        self.sheet.left_out_lines += [shapely.LineString(points @ axes) for points in self.dashed]
        self.sheet.text_positions += [(x, y) for x, y in (place @ axes for place in self.texts)]

    def visit(self, entities: Iterable[Any], around: _Placing) -> None:
        for entity in entities:
            kind = entity.dxftype()
            placing = self._inherit(entity, around)
            self.sheet.layers.add(placing.layer)
            if reason := self._why_unseen(entity, placing.layer):
                self.sheet.leave_out("object", reason)
            elif kind == "INSERT":
                self._expand(entity, placing)
            elif kind in UNREADABLE or (kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)):
                self._cannot_read(placing, f"a {kind}", "Explode it into lines and arcs")
            elif kind in SHAPES:
                self._trace(entity, placing)
            else:
                self.sheet.leave_out(ANNOTATION.get(kind) or f"{printable(kind[:40])} object")
                if kind in TEXTS:
                    place = entity.ocs().to_wcs(entity.dxf.insert) if kind != "MTEXT" else entity.dxf.insert
                    self.texts.append(placing.in_space(np.array(place.xyz)))

    def _inherit(self, entity: Any, around: _Placing) -> _Placing:
        layer = decode_dxf_unicode(_property(entity, "layer", "0"))
        layer = around.layer if layer == "0" else layer
        linetype = _property(entity, "linetype", "bylayer").casefold()
        if linetype == "bylayer":
            style = self.styles.get(layer.casefold())
            linetype = "continuous" if style is None else style.dxf.linetype.casefold()
        return around._replace(layer=layer, linetype=around.linetype if linetype == "byblock" else linetype)

    def _why_unseen(self, entity: Any, layer: str) -> str | None:
        is_block = entity.dxftype() == "INSERT"
        # Blocks are commonly inserted on layer 0 whatever they hold, so ignoring it does not hide them whole.
        if layer.casefold() in self.ignored and not (is_block and layer == "0"):
            return f"on the ignored layer {quote(layer)}"
        style = self.styles.get(layer.casefold())
        # As on screen, freezing a block's layer hides all of it; turning it off hides only what inherits it.
        if style is not None and (style.is_frozen() or (style.is_off() and not is_block)):
            return f"on layer {quote(layer)}, which is frozen or off"
        return "marked invisible" if _property(entity, "invisible", 0) else None

    def _expand(self, insert: Any, placing: _Placing) -> None:
        block, name = insert.block(), insert.dxf.name
        if noun := UNNAMED_BLOCKS.get(name[:2].upper()):
            self.sheet.leave_out(noun)
        elif block is None or block.block_record.is_xref:
            self._cannot_read(placing, f"block {quote(name)} from outside the file", "Bind it into the drawing")
        elif XClip(insert).is_clipping_enabled:
            self._cannot_read(placing, f"a clipped block {quote(name)}", "Explode it and trim it")
        else:
            self.visit(insert.attribs, placing)
            first = np.array(list(insert.matrix44().rows()))
            values = insert.dxf
            for row, column in np.ndindex(grid_of(insert)):
                step = Vec3(column * values.column_spacing, row * values.row_spacing).rotate_deg(values.rotation)
                matrix = first.copy()
                matrix[3, :3] += insert.ocs().to_wcs(step).xyz
                matrix = matrix @ placing.matrix
                scale = float(np.linalg.norm(matrix[:2, :3], axis=1).max()) or 1.0
                self.visit(block, placing._replace(matrix=matrix, scale=scale))

    def _trace(self, entity: Any, placing: _Placing) -> None:
        lines = []
        for run in runs_of(entity, SAG_MM * self.sheet.millimetre / placing.scale):
            points = placing.in_space(run)
            self.sheet.admit(points)
            if len(points) > 1:
                lines.append(points)
        hatch = next(self.hatch_numbers) if entity.dxftype() in HATCHES else 0
        if not hatch and self.has_dashes.get(placing.linetype, bool(DASHED_NAMES.search(placing.linetype))):
            self.sheet.leave_out("centre line" if "cent" in placing.linetype else "dashed line")
            self.dashed += lines
            return
        if getattr(entity, "has_width", False):
            self.sheet.leave_out("polyline width")
        islands = Islands(_property(entity, "hatch_style", 0) if entity.dxftype() == "HATCH" else 0)
        is_free = entity.dxftype() in ("LINE", "SPLINE") or getattr(entity, "is_3d_polyline", False)
        self.drawn += [(Run(placing.layer, points, not is_free), hatch, islands) for points in lines]

    def _cannot_read(self, placing: _Placing, what: str, remedy: str) -> None:
        self.sheet.leave_out("unreadable object", f"on layer {quote(placing.layer)}")
        self.sheet.unreadable.setdefault(
            placing.layer,
            f"layer {quote(placing.layer)} has {what}, which cannot be read. "
            f"{remedy}, or leave the layer out with --ignore-layer.",
        )


def _property(entity: Any, name: str, default: Any) -> Any:
    """Entities that ezdxf does not know keep their properties apart."""
    if entity.dxf.is_supported(name):
        return entity.dxf.get(name, default)
    return entity.graphic_properties().get(name, default) if hasattr(entity, "graphic_properties") else default
