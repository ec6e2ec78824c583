"""Hold a row of a schedule to what `check` says of the same model on its own."""

import pytest

import tbfem


def forces(anchors):
    bounds = [part for each in anchors for part in (each.force, each.axial, each.moment, each.lateral) if part]
    return [each.at for each in anchors] + [end.value for part in bounds for end in (part.min, part.max)]


def assert_equals_check(row, model, tolerance=1e-8):
    try:
        verdict = tbfem.check(model)
    except tbfem.InputError as error:
        verdict, cause = None, " ".join(error.problems[0].split())
    if verdict is None:
        assert not row.passed
        assert cause in row.reason
        return
    assert (row.reason, row.passed) == (None, verdict.passed)
    worst = {check.check: check.utilisation for check in reversed(verdict.checks)}
    assert row.utilisations == pytest.approx(worst, rel=tolerance)
    assert row.utilisation == pytest.approx(verdict.checks[0].utilisation, rel=tolerance)
    governing = (check for check in verdict.checks if check.utilisation == pytest.approx(row.utilisation, rel=1e-11))
    assert (row.governing, row.case) in [(check.check, check.case) for check in (verdict.checks[0], *governing)]
    assert forces(row.reactions) == pytest.approx(forces(verdict.reactions), rel=tolerance, abs=1e-6)
    assert forces(row.service_reactions) == pytest.approx(forces(verdict.service_reactions), rel=tolerance, abs=1e-6)
    assert row.unchecked == verdict.unchecked
    own = [each for each in row.warnings if not each.startswith("blank cells")]
    single = [each for each in verdict.warnings if "is not used by the beam" not in each]
    assert own == single, set(own) ^ set(single)
