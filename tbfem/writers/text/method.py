"""The method in brief, for a reader without the program."""

from collections.abc import Iterator

from tbfem.model.member import Member
from tbfem.writers.blocks import Block, Bullets, Heading, Sentence
from tbfem.writers.text.result import INSERT_NOTE

_SANDWICH: tuple[Block, ...] = (
    Sentence(
        "Two metal faces share one deflection w and one rotation φ."
        " A core joins them and resists only their slip s, with"
        " a shear flow q = k·s, where k = G·b/Dc. This is the sandwich beam of AAMA TIR-A8 §7.5. With γ = s/D,"
        " ψ = φ − ν·γ and α² = k·D²·(1/EIo + 1/EIc):"
    ),
    Bullets(
        ("M = −EI·ψ′", "γ″ − α²·γ = −V/EIo", "w′ = ψ + ν·γ + V/GA, where the last term stands only with face shear")
    ),
)
_ONE_PIECE: tuple[Block, ...] = (
    Sentence("The section is one piece of metal, and its plane sections stay plane. With w its deflection:"),
    Bullets(("M = −EI·φ′", "w′ = φ + V/GA, where the last term stands only with face shear")),
)
_LATERAL = (
    "Lateral loads bend the beam in the plane of the wall, which is solved on its own, with no help from an insert."
    " A stress “with lateral” adds the greatest stress of that bending to the surface's own, at each x."
)
_SUBDIVIDED = "Second-order bending and sliding have no closed form. For them the beam is cut into short pieces."
_OFFSET = "An offset is a rigid arm toward the interior. Its end moves along the beam by u − offset·φ."


def method_blocks(member: Member) -> Iterator[Block]:
    has_core = not member.is_one_piece
    yield Heading("Theory")
    yield from _SANDWICH if has_core else _ONE_PIECE
    yield Sentence(
        f"Temperature is linear across {'each face' if has_core else 'the depth'} and enters as free strain."
        " Each element solves these equations in closed"
        " form, so the results do not depend on a mesh. Extremes are found from the zeros of each field's slope, not by"
        " sampling. With gaps, each combination is solved on its own. The command “tbfem verify” repeats the comparison"
        " with published results."
    )
    if member.second_order or member.can_slip:
        yield Sentence(_SUBDIVIDED)
    if member.has_lateral_loads:
        yield Sentence(_LATERAL + " The faces bend side by side, with no help from the core." * has_core)
    if any(section.insert for section in member.sections):
        yield Sentence(f"{INSERT_NOTE} It shares the beam's curvature and carries no axial force.")
    if any(support.offset for support in member.supports):
        yield Sentence(f"{_OFFSET} A reaction's moment is about that point.")
    yield Heading("Signs")
    yield Bullets(
        (
            "x runs from 0 to the beam's length. Axial loads are positive along x, and tension is positive.",
            "Deflection and transverse loads are positive toward the interior, as wind pressure is.",
            "A moment is positive with the interior in tension, and is taken about the"
            f" {'composite ' * has_core}centroid.",
            "A reaction is what the beam puts on its support, signed as loads are,"
            " so the reactions add up to the loads.",
        )
    )
    yield Heading("Limits of the method")
    planes = "two planes, each on its own" if member.has_lateral_loads else "one plane"
    yield Bullets(
        (
            "The metal is elastic and deflections are small. It is solved to "
            f"{'second' if member.second_order else 'first'} order.",
            f"It covers bending in {planes}, with no torsion."
            + " The core carries shear alone and does not compress." * has_core,
            "Beam theory is less accurate for spans under ten times the depth, and within a depth of a free end.",
        )
    )
