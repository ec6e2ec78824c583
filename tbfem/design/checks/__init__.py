"""One file a check. To add one, write its file, list it here, and declare its keys in model/design.py."""

from __future__ import annotations

from tbfem.design.checks.column_buckling import ColumnBuckling
from tbfem.design.checks.connector import Connector
from tbfem.design.checks.core_tension import CoreTension
from tbfem.design.checks.deflection import Deflection
from tbfem.design.checks.insert_stress import InsertStress
from tbfem.design.checks.interaction import Interaction
from tbfem.design.checks.joint_travel import JointTravel
from tbfem.design.checks.lateral_buckling import LateralBuckling
from tbfem.design.checks.lateral_deflection import LateralDeflection
from tbfem.design.checks.local_buckling import LocalBuckling
from tbfem.design.checks.pane_deflection import PaneDeflection
from tbfem.design.checks.plate import PlateUse
from tbfem.design.checks.shear_flow import ShearFlow
from tbfem.design.checks.slip import Slip
from tbfem.design.checks.stress import Stress
from tbfem.design.checks.web_shear import WebShear
from tbfem.design.rule import Rule

RULES: dict[str, type[Rule]] = {
    rule.name: rule
    for rule in (
        Deflection,
        LateralDeflection,
        PaneDeflection,
        JointTravel,
        Stress,
        InsertStress,
        ShearFlow,
        Slip,
        CoreTension,
        Connector,
        LateralBuckling,
        ColumnBuckling,
        LocalBuckling,
        WebShear,
        Interaction,
        PlateUse,
    )
}
