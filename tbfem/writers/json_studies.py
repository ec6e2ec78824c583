"""The JSON of the commands other than `solve`. Its keys are a contract, so each is named here."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from tbfem.model.document import FORMAT

if TYPE_CHECKING:
    from tbfem.design.anchors import AnchorForces
    from tbfem.design.bracket import BracketCheck
    from tbfem.design.envelopes import Bounds
    from tbfem.design.verdict import Verdict
    from tbfem.studies.bow import BowStudy, ThermalCase
    from tbfem.studies.calibrate import Calibration
    from tbfem.studies.handcalc import HandCalculation
    from tbfem.studies.inertia_calibration import InertiaCalibration
    from tbfem.studies.joint_calibration import JointCalibration
    from tbfem.studies.schedule import Schedule
    from tbfem.studies.seasons import Seasons
    from tbfem.studies.selection import Selection
    from tbfem.studies.specimens import FlexuralPlan, FlexuralTest, StrengthTests
    from tbfem.studies.verify import Comparison

Data = dict[str, Any]


def _pick(item: object, keys: str) -> Data:
    return {key: _plain(getattr(item, key)) for key in keys.split()}


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _document(item: object, keys: str, **more: Any) -> Data:
    return {"format": FORMAT} | _pick(item, f"units {keys}") | more | {"warnings": list(getattr(item, "warnings", ()))}


def handcalc_data(worked: HandCalculation) -> Data:
    spans = [{"from": span.start, "to": span.end, **span.figures} for span in worked.spans]
    return _document(worked, "case load_shape hand finite_element notes", spans=spans)


_FIT = "shear_modulus stiffness low high"


def calibration_data(fit: Calibration) -> Data:
    return _document(fit, f"{_FIT} case at face_shear deflection deflection_with_no_core deflection_with_rigid_core")


def joint_calibration_data(joint: JointCalibration) -> Data:
    tests = [
        _pick(test, "row label deflection predicted reason")
        | (_pick(test.fit, _FIT) if test.fit else dict.fromkeys(_FIT.split()))
        for test in joint.tests
    ]
    return _document(joint, "shear_modulus stiffness rms_error", tests=tests)


def inertia_calibration_data(fit: InertiaCalibration) -> Data:
    rows = [_pick(row, "row span inertia predicted error reason") for row in fit.rows]
    keys = f"{_FIT} rms_error section load ramp face_shear inertia_with_no_core inertia_with_rigid_core"
    return _document(fit, keys, rows=rows)


def plan_data(plan: FlexuralPlan) -> Data:
    return _document(
        plan, "largest_span span largest_load deflection_limit predicted_deflection yield_strength predicted_stress"
    )


def flexure_data(test: FlexuralTest) -> Data:
    readings = [_pick(reading, "row specimen span load net_deflection inertia flags") for reading in test.readings]
    return _document(
        test,
        "",
        readings=readings,
        spans=[{"span": span, "mean_inertia": mean} for span, mean in test.mean_inertia.items()],
    )


def strength_data(tests: StrengthTests) -> Data:
    return _document(tests, "kind per_length count mean cv calculated_safety_factor safety_factor allowable")


def verification_data(rows: Sequence[Comparison]) -> Data:
    figures = [_pick(row, "source quantity unit published ours difference tolerance passed") for row in rows]
    return {"format": FORMAT, "passed": all(row.passed for row in rows), "figures": figures}


def bow_data(study: BowStudy) -> Data:
    cases = {name: _thermal_case_data(case) for name, case in study.cases.items()}
    histories = {name: _seasons_data(seasons) for name, seasons in study.histories.items()}
    return _document(study, "", cases=cases, **({"histories": histories} if histories else {}))


def _seasons_data(seasons: Seasons) -> Data:
    return _pick(seasons, "trend has_other_loads") | {
        "steps": [_pick(step, "cycle name bow set_slip lock_force") for step in seasons.steps],
        "cycles": [_pick(cycle, "dissipation drift travel") for cycle in seasons.cycles],
    }


def _thermal_case_data(case: ThermalCase) -> Data:
    barrier = "barrier" if case.shear_flow else ""
    heats = [
        {"from": t.start, "to": t.end} | _pick(t, f"reference exterior interior {barrier}") for t in case.temperatures
    ]
    data = {"temperatures": heats} | _response_data(case, "rigid_core_bow" if case.shear_flow else "")
    if case.shear_flow:
        keys = "multiple shear_modulus stiffness bow shear_flow"
        data["core_effects"] = [_pick(effect, keys) for effect in case.core_effects]
    if (slipping := case.slipping) and slipping.unloaded:
        data["slipping"] = _slipping_data(slipping) | {"unloaded": _slipping_data(slipping.unloaded)}
    return data


def _slipping_data(case: ThermalCase) -> Data:
    return _response_data(case, "") | {
        "sliding": [{"from": s.start, "to": s.end, "shear_flow": s.shear_flow} for s in case.result.sliding],
        "set_slip": _pick(case.result.set_slip.peak, "value at"),
    }


def _response_data(case: ThermalCase, rigid: str) -> Data:
    data: Data = {
        "spans": [
            {"from": s.start, "to": s.end} | _pick(s, f"is_cantilever bow at direction {rigid} deflection")
            for s in case.spans
        ],
        "reactions": [_pick(reaction, "at force axial moment gap") for reaction in case.reactions],
        "stresses": {field: _pick(peak, "value at") for field, peak in case.stresses.items()},
        "joints": [_pick(joint, "at deflection rotation axial_exterior axial_interior") for joint in case.joints],
        "inserts": [_pick(tip, "at moment") for tip in case.result.inserts],
    }
    if case.locks:
        data["locks"] = [_pick(lock, "at force play_inward play_outward") for lock in case.locks]
    if case.bow_over_locks is not None:
        data["bow_over_locks"] = case.bow_over_locks
    if case.bearing_difference is not None:
        data |= _pick(case, "difference bearing_difference")
    if case.shear_flow is None:
        return data
    return data | {
        "connectors": [_pick(connector, "at force") for connector in case.result.connectors],
        "end_slip": [_pick(slip, "value at") for slip in case.end_slip],
        "shear_flow": _pick(case.shear_flow, "value at") | {"mean_over_test_length": case.mean_shear_flow},
    }


def verdict_data(verdict: Verdict) -> Data:
    checks = [
        _pick(check, "check case at demand limit utilisation place rule core mean_over_test_length")
        | _pick(check, "core_stiffness core_case steps")
        | {"climate": [_pick(season, "case exterior interior") for season in check.climate]}
        for check in verdict.checks
    ]
    anchors = {key: [*map(_anchor_data, getattr(verdict, key))] for key in ("reactions", "service_reactions")}
    connections = {
        key: [_forces_data(each.at, each.parts) for each in getattr(verdict, key)]
        for key in ("connectors", "joints", "inserts")
    }
    keys = "passed slip_allowed unchecked combinations serviceability strength"
    return _document(verdict, keys, checks=checks, **anchors, **connections)


_TRIAL = "section weight utilisation governing case reason"


def selection_data(chosen: Selection) -> Data:
    ruled_out = [_pick(trial, _TRIAL) for trial in chosen.ruled_out]
    choice = _pick(chosen, "section nearest weight excluded heavier warnings")
    return verdict_data(chosen.verdict) | choice | {"ruled_out": ruled_out}


def schedule_data(job: Schedule) -> Data:
    rows = [
        _pick(row, "mark row file section passed utilisation governing case reason utilisations values defaults")
        | {key: [*map(_anchor_data, getattr(row, key))] for key in ("reactions", "service_reactions")}
        | _pick(row, "unchecked warnings nearest excluded" if job.selected else "unchecked warnings")
        | ({"ruled_out": [_pick(trial, _TRIAL) for trial in row.ruled_out]} if job.selected else {})
        for row in job.rows
    ]
    return _document(job, "passed", rows=rows)


def _anchor_data(anchor: AnchorForces) -> Data:
    return _forces_data(anchor.at, {part: getattr(anchor, part) for part in ("force", "axial", "moment", "lateral")})


def _forces_data(at: float, parts: Mapping[str, Bounds | None]) -> Data:
    return {"at": at} | {
        part: {end: _pick(getattr(bounds, end), "value case") for end in ("min", "max")}
        for part, bounds in parts.items()
        if bounds
    }


def bracket_data(check: BracketCheck) -> Data:
    loads = [_pick(load, "case tension shear utilisation utilisations") for load in check.loads]
    return _document(check, "passed section_class resistances", loads=loads)
