"""Seeded dies with the traits of makers' libraries, and their true sections. Lengths are in mm."""

import cmath
import math
import random
from dataclasses import dataclass

import ezdxf
import numpy as np
import shapely
from shapely import Point, Polygon, box
from shapely.affinity import scale, translate

TURNS = {"top": 1, "left": 1j, "bottom": -1, "right": -1j}
HEAD = 2.5
LAYERS = (
    {"metal": "0S-Alu", "plastic": "0S-Plastic", "foam": "0S-Misc", "rubber": "0S-EPDM"},
    {"metal": "A1", "plastic": "K7", "foam": "X", "rubber": "G2"},
    None,
)


@dataclass
class Die:
    """`shapes` holds (part, material, polygon), with the exterior upward and the break from y = 0 to `gap`."""

    shapes: list
    width: float
    gap: float
    offset: float
    side: str
    layers: dict | None
    drawn_as: tuple
    jointed: bool
    foams: int

    def save(self, path):
        document = ezdxf.new("R2000", units=0)
        space = document.modelspace()
        for _, material, shape in self.shapes:
            rings = [
                [((moved := place * TURNS[self.side] + 310 - 75j).real, moved.imag, bulge) for place, bulge in ring]
                for ring in _rings(shape, material)
            ]
            for kind in self.drawn_as:
                layer = {"layer": f"{self.layers[material]} {kind}" if self.layers else "0"}
                hatch = space.add_hatch(dxfattribs=layer) if kind == "hatch" else None
                for ring in rings:
                    if hatch:
                        hatch.paths.add_polyline_path(ring)
                    else:
                        space.add_lwpolyline(ring, "xyb", close=True, dxfattribs=layer)
        document.saveas(path)

    def truth(self):
        """Return each face's area and inertia, then D, the core's depth and its width."""
        sums = {part: np.zeros(3) for part in ("exterior", "interior", "core")}
        for part, material, shape in self.shapes:
            if part:
                sums[part] += sum(map(_moments, _rings(shape, material)))
        faces = [(area, second - first**2 / area) for area, first, second in (sums["exterior"], sums["interior"])]
        distance = sums["exterior"][1] / sums["exterior"][0] - sums["interior"][1] / sums["interior"][0]
        depth = self.gap + 2 * HEAD
        return *faces[0], *faces[1], distance, depth, sums["core"][0] / depth


def random_die(seed):
    rng = random.Random(seed)
    width, gap = rng.uniform(36, 110), rng.uniform(14, 55)
    offset = width / 2 - rng.uniform(6, 8)
    jointed, foams = rng.random() < 1 / 7, rng.choices((0, 1, 2), (1, 6, 3))[0]
    loose = rng.choice((0, 0, 0.05, 0.15))
    reach = rng.uniform(2, gap / 4) if rng.random() < 0.25 else 0
    exterior = translate(scale(_face(rng, width, offset, loose, reach), 1, -1, origin=(0, 0)), 0, gap)
    interior = _face(rng, width, offset, loose, 0)
    first = _strut(rng, gap, jointed)
    second = first if rng.random() < 0.6 else _strut(rng, gap, jointed)
    struts = [translate(piece, -offset) for piece in first]
    struts += [scale(translate(piece, -offset), -1, 1, origin=(0, 0)) for piece in second]
    shapes = [("exterior", "metal", exterior), ("interior", "metal", interior)]
    shapes += [("core", "plastic", piece) for piece in struts]

    # Foam is notched around the struts' fins.
    inside, clear, play = offset - 3.2, rng.uniform(0.6, 2), rng.choice((0, 0.1, 0.25))
    spans = ([], [(-inside, rng.choice((inside, inside - 4)))], [(-inside, -0.8), (0.8, inside)])[foams]
    taken = shapely.union_all(
        [piece.buffer(play, join_style="mitre") for piece in struts] + [exterior.buffer(clear, join_style="mitre")]
    )
    for left, right in spans:
        block = max(shapely.get_parts(box(left, clear, right, gap - clear) - taken), key=shapely.area)
        shapes.append((None, "foam", block))
    rng.shuffle(shapes)
    layers = rng.choices(LAYERS, (6, 2, 2))[0]
    drawn_as = rng.choices((("contour", "hatch"), ("hatch",), ("contour",)), (6, 2, 2))[0]
    return Die(shapes, width, gap, offset, rng.choice(list(TURNS)), layers, drawn_as, jointed, foams)


def _head(loose=0.0):
    return Polygon([(-1.4 - loose, 0), (-2.2 - loose, -HEAD), (2.2 + loose, -HEAD), (1.4 + loose, 0)])


def _face(rng, width, offset, loose, reach):
    """Return a face below y = 0: a plate or a tube with chambers, with two dovetail pockets."""
    wall, half = rng.uniform(1.6, 2.6), width / 2
    back = -HEAD - wall
    solid = [box(-half, back, half, -HEAD), *(box(x - 4, -HEAD, x + 4, 0) for x in (-offset, offset))]
    hollow = [translate(_head(loose), x) for x in (-offset, offset)]
    if rng.random() < 0.8:
        end = back - rng.uniform(8, 120)
        solid.append(box(-half, end, half, back))
        spans = rng.choice(([(wall - half, half - wall)], [(wall - half, -wall / 2), (wall / 2, half - wall)]))
        hollow += [box(left, end + wall, right, back) for left, right in spans]
        if rng.random() < 0.5:
            solid.append(box(half, end, half + rng.uniform(8, 30), end + wall))
    if reach:
        solid.append(box(-1.5, -HEAD, 1.5, reach))
    return (shapely.union_all(solid) - shapely.union_all(hollow)).simplify(1e-9)


def _strut(rng, gap, jointed):
    """Return the pieces of a strut about x = 0, with fins to the right."""
    hollow = not jointed and rng.random() < 0.3
    half = rng.uniform(2.2, 3) if hollow else rng.uniform(0.7, 2.8)
    solid = [_head(), translate(scale(_head(), 1, -1, origin=(0, 0)), 0, gap)]
    solid += [box(-0.7, 0, 0.7, gap), box(-half, 1, half, gap - 1)]
    solid += [box(0, gap * at - 0.4, rng.uniform(4, 5.5), gap * at + 0.4) for at in rng.choice(([0.6], [0.6, 0.75]))]
    if jointed:
        solid.append(box(-2.4, 2.5, 2.4, 6.5))
    strut = shapely.union_all(solid).simplify(1e-9)
    if hollow:
        return [strut - box(0.9 - half, 3, half - 0.9, gap - 3)]
    if not jointed:
        return [strut]
    ball = shapely.union_all([Point(0, 4.2).buffer(1.4, quad_segs=6), box(-0.6, 4.2, 0.6, 7), box(-9, 5.8, 9, 99)])
    socket = (strut & box(-9, -9, 9, 5.2)) - ball.buffer(rng.choice((0, 0.03, 0.07)), join_style="mitre")
    return [strut & ball, socket]


def _rings(shape, material):
    """Return rings of (place, bulge), with material on the left. Metal's corners between long edges are arcs."""
    rings = []
    for ring in shapely.get_rings(shapely.orient_polygons(shape)):
        places = [complex(*point) for point in ring.coords[:-1]]
        rings.append([])
        for before, place, after in zip(np.roll(places, 1), places, np.roll(places, -1), strict=True):
            arriving, leaving = complex(place - before), complex(after - place)
            turn = cmath.phase(leaving / arriving)
            if material == "metal" and min(abs(arriving), abs(leaving)) > 5 and abs(turn) > 1:
                rings[-1].append((place - 0.8 * arriving / abs(arriving), math.tan(turn / 4)))
                place += 0.8 * leaving / abs(leaving)
            rings[-1].append((place, 0))
    return rings


def _moments(ring):
    """Return the integrals of 1, y and y² over a ring, as ∮ x yⁿ dy along its true arcs."""
    nodes, weights = np.polynomial.legendre.leggauss(8)
    along, total = (nodes + 1) / 2, np.zeros(3)
    for (start, bulge), (end, _) in zip(ring, [*ring[1:], ring[0]], strict=True):
        places, speeds = start + along * (end - start), end - start
        if bulge:
            turn = 4 * math.atan(bulge)
            radius = (end - start) / (cmath.exp(1j * turn) - 1)
            places = start - radius + radius * np.exp(1j * turn * along)
            speeds = 1j * turn * radius * np.exp(1j * turn * along)
        total += [weights @ (places.real * places.imag**power * np.imag(speeds)) / 2 for power in range(3)]
    return total
