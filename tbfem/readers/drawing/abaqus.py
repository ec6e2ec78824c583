"""Read the 2-D elements and the element sets of an Abaqus input file."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from tbfem import limits
from tbfem.errors import InputError, quote
from tbfem.quantities.arrays import Floats
from tbfem.readers.drawing.abaqus_cards import Card, cards_in
from tbfem.readers.drawing.mesh_blocks import Block, undefined_node, wrong_elements
from tbfem.readers.drawing.sheet import Sheet

# The digit that follows the family is the count of nodes.
AREA_TYPE = re.compile(r"(?:CPS|CPEG?|CG?AX|(?:SF)?M3D|R3D|(?:DC|AC|WARP)2D|D?S|STRI)([34689])(?:5|[A-Z][A-Z0-9]*)?")
LINE_OR_POINT_TYPE = re.compile(r"(?:T[23]D|B[23]|R2D|RB[23]D|PIPE|CONN|DC1D|SPRING|DASHPOT|MASS|ROTARYI)\w*")
SECTIONS = ("solidsection", "shellsection", "membranesection")
# Gmsh writes a set for each surface of its geometry, beside those that the user named.
GMSH_SURFACE = re.compile(r"surface\d+")


@dataclass
class _Body:
    """An instance of a part, or what the file defines outside all parts. Sets go by their names in folded case."""

    names: list[str]
    cards: list[Card] = field(default_factory=list)
    placing: Card | None = None
    # Points and lines are kept with no nodes, since sets may name them.
    elements: dict[int, list[int]] = field(default_factory=dict)
    sets: dict[str, set[int]] = field(default_factory=lambda: defaultdict(set))


def read_abaqus(text: str, sheet: Sheet) -> list[Block]:
    cards = cards_in(text)
    top, instances = _bodies(cards, sheet)
    bodies, count = [*instances.values(), top], 0
    for body in bodies:
        if (count := count + sum(len(card.rows) for card in body.cards)) > limits.DRAWING_POINTS:
            raise InputError(f"has more than the limit of {limits.DRAWING_POINTS:,} lines. Mesh it more coarsely.")
        _read_sets(body, instances if body is top else {})
    spelling = {name.casefold(): name for card in reversed(cards) if (name := card.parameters.get("elset"))}
    return [block for index, body in enumerate(bodies) for block in _blocks(body, index, spelling, len(instances) > 1)]


def _bodies(cards: list[Card], sheet: Sheet) -> tuple[_Body, dict[str, _Body]]:
    """Return what lies outside all parts, and the instances. Without any instance, each part stands where it is."""
    top = current = _Body([])
    parts: dict[str, _Body] = {}
    instances: dict[str, _Body] = {}
    for card in cards:
        if card.keyword in ("part", "instance"):
            name, known = card.required("name"), parts if card.keyword == "part" else instances
            if name.casefold() in known:
                raise card.error(f"repeats the name {quote(name)}. Rename one of the two.")
            current = known[name.casefold()] = _Body([name])
            if card.keyword == "instance":
                if (part := parts.get(card.required("part").casefold())) is None:
                    raise card.error(f"names the part {quote(card.required('part'))}, which the file does not define.")
                current.names, current.cards, current.placing = [*part.names, name], list(part.cards), card
        elif card.keyword in ("endpart", "endinstance"):
            current = top
        else:
            current.cards.append(card)
    if instances:
        placed = {instance.names[0].casefold() for instance in instances.values()}
        sheet.leave_out("part", "with no instance", count=len(parts.keys() - placed))
    return top, instances or parts


def _read_sets(body: _Body, instances: Mapping[str, _Body]) -> None:
    listed = {card.line: _read_elements(card, body) for card in body.cards if card.keyword == "element"}
    for card in body.cards:
        if card.keyword == "element" and (name := card.parameters.get("elset")):
            body.sets[name.casefold()].update(listed[card.line])
        elif card.keyword == "elset":
            instance = card.parameters.get("instance", "")
            if instance and instance.casefold() not in instances:
                raise card.error(f"names the instance {quote(instance)}, which the file does not define.")
            for owner, members in list(_members(card, instances.get(instance.casefold(), body), instances)):
                owner.sets[card.required("elset").casefold()].update(members)


def _read_elements(card: Card, body: _Body) -> list[int]:
    kind = card.required("type").upper()
    if match := AREA_TYPE.fullmatch(kind):
        size, found, pending = int(match[1]) + 1, [], []
        for row in card.rows:
            pending += [card.whole(word) for word in row if word]
            if len(pending) >= size or row[-1]:
                found.append(pending)
                pending = []
        if pending or any(len(numbers) != size for numbers in found):
            raise card.error(f"has an element without the {size - 1} nodes of a {kind}. Export the mesh again.")
    elif LINE_OR_POINT_TYPE.fullmatch(kind):
        found = [[card.whole(row[0])] for row in card.rows]
    else:
        raise wrong_elements(quote(kind))
    for number, *nodes in found:
        if number in body.elements:
            raise card.error(f"defines element {number} a second time. Renumber the elements.")
        body.elements[number] = nodes
    return [numbers[0] for numbers in found]


def _members(card: Card, body: _Body, instances: Mapping[str, _Body]) -> Iterator[tuple[_Body, set[int]]]:
    """Yield the elements that a set lists, with the body that they are in."""
    for row in card.rows:
        words = [word for word in row if word]
        if "generate" in card.parameters:
            numbers = [*map(card.whole, words), 1]
            if len(words) not in (2, 3) or numbers[1] < numbers[0] or not numbers[2]:
                raise card.error(f"cannot generate {quote(', '.join(words))}. Give the first, the last and the step.")
            span = range(numbers[0], numbers[1] + 1, numbers[2])
            fewer = span if len(span) < len(body.elements) else body.elements
            yield body, {number for number in fewer if number in span and number in body.elements}
            continue
        for word in words:
            prefix, _, rest = word.casefold().rpartition(".")
            owner, name = (instances[prefix], rest) if prefix in instances else (body, word.casefold())
            if name.isdecimal() and card.whole(name) in owner.elements:
                yield owner, {int(name)}
                continue
            # A set of the assembly may reach into several instances.
            is_of_assembly = not owner.names
            holders = [one for one in (owner, *(instances.values() if is_of_assembly else ())) if name in one.sets]
            if not holders:
                raise card.error(f"lists {quote(word)}, which is neither an element nor an earlier set.")
            yield from ((holder, set(holder.sets[name])) for holder in holders)


def _blocks(body: _Body, index: int, spelling: Mapping[str, str], is_one_of_many: bool) -> Iterator[Block]:
    by_size = defaultdict(list)
    for number, nodes in body.elements.items():
        if nodes:
            by_size[len(nodes)].append(number)
    if not by_size:
        return
    rows, points = _nodes(body)
    groups = _groups(body, spelling, is_one_of_many)
    for numbers in by_size.values():
        try:
            corners = [[rows[node] for node in body.elements[number]] for number in numbers]
        except KeyError:
            raise undefined_node() from None
        place = {number: row for row, number in enumerate(numbers)}
        within = [(name, sorted(place[number] for number in members if number in place)) for name, members in groups]
        yield Block(points[corners], [(name, np.array(members)) for name, members in within if members], index)


def _groups(body: _Body, spelling: Mapping[str, str], is_one_of_many: bool) -> list[tuple[str, set[int]]]:
    """Return the body's sets and its own names, with the likeliest to stand for a material first."""
    everything = {number for number, nodes in body.elements.items() if nodes}
    materials = {card.parameters.get("elset", "").casefold() for card in body.cards if card.keyword in SECTIONS}
    ranked = [(1 if is_one_of_many else 3, name, everything) for name in body.names]
    for name, members in body.sets.items():
        is_whole = members >= everything
        is_automatic = name.startswith("_") or GMSH_SURFACE.fullmatch(name)
        rank = 0 if name in materials and not is_whole else 4 if is_automatic else 3 if is_whole else 2
        ranked.append((rank, spelling[name], members))
    return [(name, members) for _, name, members in sorted(ranked, key=lambda group: (group[0], -len(group[2])))]


def _nodes(body: _Body) -> tuple[dict[int, int], Floats]:
    """Return each node's row, and the coordinates as the assembly places them."""
    nodes: dict[int, list[float]] = {}
    for card in body.cards:
        if card.keyword != "node":
            continue
        if card.parameters.get("system", "R").upper() != "R":
            raise card.error("is in cylindrical or spherical coordinates. Export the mesh in x and y.")
        for number, *words in card.rows:
            point = card.reals(words, 3)
            if nodes.setdefault(card.whole(number), point) != point:
                raise card.error(f"defines node {number} a second time, in another place. Renumber the nodes.")
    points = np.array(list(nodes.values())).reshape(-1, 3)
    return {number: row for row, number in enumerate(nodes)}, _placed(points, body.placing) if body.placing else points


def _placed(points: Floats, instance: Card) -> Floats:
    """Shift the points by an instance's first line, and then turn them about the axis on its second."""
    if len(instance.rows) > 2 or (instance.rows and any(instance.rows[0][3:])):
        raise instance.error("must give a translation, and then a rotation on a line of its own.")
    if instance.rows:
        points = points + instance.reals(instance.rows[0], 3)
    if len(instance.rows) < 2:
        return points
    *ends, degrees = instance.reals(instance.rows[1], 7)
    start, axis, angle = np.array(ends[:3]), np.subtract(ends[3:], ends[:3]), np.radians(degrees)
    if not (length := np.linalg.norm(axis)):
        raise instance.error("turns about an axis of no length. Export the mesh again.")
    axis, arms = axis / length, points - start
    along = np.outer(arms @ axis, axis)
    return np.asarray(start + along + (arms - along) * np.cos(angle) + np.cross(axis, arms) * np.sin(angle))
