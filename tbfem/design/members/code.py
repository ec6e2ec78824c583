"""What a design code gives the member checks. Every figure is a limit, with its safety factor taken off."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

from tbfem.design.members.actions import Diagram
from tbfem.design.members.shapes import Shape
from tbfem.design.members.worked import Figure
from tbfem.quantities.arrays import Floats, Number
from tbfem.quantities.units import UnitSystem
from tbfem.resolve.design import Alloy


class Flange(NamedTuple):
    """A length with one side in compression. `reduction` is the share of the section that slender walls leave."""

    diagram: Diagram
    moment: Floats
    compressed_modulus: Floats
    other_modulus: Floats
    plastic_modulus: Floats
    monosymmetry: Floats
    g0: Floats
    reduction: Number


class MemberCode(ABC):
    """`clauses` has the rule of each check, by its name. Second-order effects are found at `load_factor` times a
    combination, with `stiffness_factor` of the stiffness."""

    clauses: ClassVar[dict[str, str]]
    shear_to_young: ClassVar[float]
    load_factor: ClassVar[float] = 1.0
    stiffness_factor: ClassVar[float] = 1.0
    # Whether the interaction takes second-order moments, and whether slender walls reduce the section.
    amplifies: ClassVar[bool]
    reduces: ClassVar[bool]

    def __init__(self, alloy: Alloy, units: UnitSystem) -> None:
        self.alloy, self.units = alloy, units

    @abstractmethod
    def beam(self, shape: Shape, flange: Flange) -> Figure:
        """Return the limit on the moment."""

    @abstractmethod
    def column(self, critical_load: Floats, area: Number) -> Figure:
        """Return the limit on the compression."""

    @abstractmethod
    def wall(self, slenderness: Floats, edges: int, stress_ratio: Number) -> Figure:
        """Return the limit on a wall's compressive stress. The ratio of its edges' stresses is 1 if they are equal."""

    @abstractmethod
    def web(self, slenderness: Floats) -> Figure:
        """Return the limit on the mean shear stress in a web with both edges held."""

    @abstractmethod
    def interaction(self, axial: Number, in_plane: Number, lateral: Number) -> Figure:
        """Return the sum that has to stay within 1."""
