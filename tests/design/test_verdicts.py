"""One small model for each way in which a verdict can go wrong. The right values come from plain solves."""

import itertools
from pathlib import Path

import numpy as np
import pytest

import tbfem

FOLDER = Path(__file__).parent / "verdicts"


def path(name):
    return FOLDER / f"{name}.toml"


def verdict(name, **parameters):
    return tbfem.check(tbfem.load(path(name), parameters))


def says(sentences, *words):
    return any(all(word in sentence for word in words) for sentence in sentences)


@pytest.mark.parametrize(
    ("name", "parameters", "check", "demand", "limit"),
    [
        ("own_combination", {}, "shear_flow", 18.07, 17.2),
        ("soft_spring", {}, "deflection", 37.99, 28.57),
        ("soft_spring", {"k": 0}, "deflection", 37.99, 28.57),
        ("tip_spring", {}, "deflection", 22.87, 20.57),
        ("closed_gap", {}, "deflection", 35.0, 28.57),
        ("one_pane", {}, "pane_deflection", 25.33, 19),
        ("settlement", {}, "deflection", 6.39, 6),
    ],
)
def test_a_demand_over_its_limit_fails(run, name, parameters, check, demand, limit):
    done = run("check", path(name), "--json", *(f"--set={key}={value}" for key, value in parameters.items()))
    worst = done.json["checks"][0]
    assert (done.code, worst["check"]) == (1, check)
    assert (worst["demand"], worst["limit"]) == pytest.approx((demand, limit), rel=1e-3)


@pytest.mark.parametrize(
    ("name", "check", "utilisation"),
    [
        ("creep_core", "shear_flow", 1.773),
        ("climate_stress", "stress", 1.240),
        ("climate_travel", "joint_travel", 1.213),
        ("inside_range", "deflection", 1.021),
    ],
)
def test_the_worst_core_and_temperature_govern(name, check, utilisation):
    worst = verdict(name).checks[0]
    assert (worst.check, worst.utilisation) == (check, pytest.approx(utilisation, rel=2e-3))


def shear_flows_at_the_ends_of_two_ranges():
    model = tbfem.load(path("two_ranges"))
    for moduli in itertools.product(["10 ksi", "80 ksi"], repeat=2):
        pairs = zip(model.sections.items(), moduli, strict=True)
        sections = {name: each.replace(core=each.core.replace(shear_modulus=g)) for (name, each), g in pairs}
        yield abs(tbfem.solve(model.replace(sections=sections))["wind"].shear_flow.peak.value)


def test_two_sections_ranges_vary_apart():
    both_low, stiff_end, soft_end, both_high = np.array([*shear_flows_at_the_ends_of_two_ranges()]) / (30 / 2.5)
    assert max(both_low, both_high) < 1 < stiff_end < soft_end
    assert stiff_end == pytest.approx(1.025, abs=1e-3)
    assert verdict("two_ranges").checks[0].utilisation == pytest.approx(soft_end, rel=2e-3)


def test_a_gap_fails_with_less_wind_too():
    assert not verdict("closed_gap", p="1.0 kPa").passed


def test_an_own_combination_is_named_as_not_checked_for_deflection():
    assert says(verdict("own_combination").unchecked, "corner", "deflection")


def test_a_bracket_is_checked_on_every_core(run):
    done = run("bracket", "--model", path("bracket_core"), "--at", 1500, "--set", "p=4.9 kPa", "--json")
    assert done.code == 1
    assert max(load["utilisation"] for load in done.json["loads"]) == pytest.approx(1.026, abs=1e-3)


def test_a_span_table_widens_the_glass_with_the_bay(run):
    assert "4144 mm" in run("span-table", path("span_table_width"), "--pressure", "1kPa", "--width", "2.1m").words


def test_a_beam_that_floats_in_its_gaps_is_judged(run):
    stress = next(check for check in verdict("floating").checks if check.check == "stress")
    assert (stress.demand, stress.limit) == (pytest.approx(260, rel=0.02), pytest.approx(104.5, abs=0.05))
    assert run("check", path("floating")).code == 1


def test_a_report_exits_with_2_only_if_its_design_gets_no_verdict(run, write):
    model = tbfem.load(path("unfactored"))
    assert run("report", write(model.replace(design={"joint_travel": 5})), "-o", "empty.html").code == 2
    assert run("report", write(model.replace(design=None)), "-o", "none.html").code == 0


def test_a_case_left_out_of_a_list_is_still_tried():
    found = verdict("half_listed")
    assert found.passed
    assert says(found.unchecked, "winter", "strength")
    assert says(found.warnings, "winter", "20.8", "17.2")


def test_a_demand_of_nothing_is_no_check():
    found = verdict("no_suction")
    assert says(found.unchecked, "core_tension")
    assert "core_tension" not in {check.check for check in found.checks}


@pytest.mark.parametrize(("name", "words"), [("unfactored", ["EC9", "factor"]), ("bare_175", ["175 mm", '"L/175"'])])
def test_a_likely_slip_is_pointed_out(name, words):
    assert says(verdict(name).warnings, *words)


@pytest.mark.parametrize(
    ("design", "words"),
    [
        ({"deflection_limit": "AAMA"}, "40 ft"),
        ({"deflection_limit": "EN 13830"}, "2015"),
        ({"deflection_limit": "L/200"}, "American"),
        ({"code": "EC9", "alloy": "6060-T66"}, "up to 3 mm (above that, 150 and 195 MPa, from secondary sources)"),
        ({"code": "EC9", "alloy": "6063-T5"}, "up to 3 mm (above that, 110 and 160 MPa, from secondary sources)"),
    ],
)
def test_a_rule_says_where_it_ends(design, words):
    model = tbfem.load(path("unfactored"))
    found = tbfem.check(model.replace(design=design, loads=[model.loads[0].replace(transoms=[1000])]))
    assert says((check.rule for check in found.checks), words)


def test_uplift_that_keeps_its_sign_is_not_made_a_pressure():
    model = tbfem.load(path("rafter_uplift"))
    assert says(tbfem.check(model).warnings, "reversible")
    one_way = {"reversible": False}
    cases = {"G": {"kind": "dead"}, "S": {"kind": "snow"}, "Wdown": one_way, "Wup": one_way}
    assert tbfem.check(model.replace(cases=cases)).checks[0].utilisation == pytest.approx(0.635, abs=1e-3)


def test_a_sweep_at_a_factor_of_zero_drops_that_cases_core():
    row = tbfem.sweep(tbfem.load(path("sweep_zero_factor")), {"f": [0, 0.6]})["c"]
    assert row.max_shear_flow[0] == pytest.approx(9.04, abs=0.005)


def test_a_sweep_at_a_core_of_zero_keeps_that_part_stripped():
    row = tbfem.sweep(tbfem.load(path("sweep_zero_core")), {"Gs": [0, 160]})["wind"]
    assert row.max_deflection[0] == pytest.approx(8.35, abs=0.005)


def test_a_sweeps_peaks_go_with_its_utilisation():
    model = tbfem.load(path("two_ranges")).replace(parameters={"unused": 1})
    row = tbfem.sweep(model, {"unused": np.array([1.0, 2.0])})["wind"]
    assert row.max_shear_flow == pytest.approx([max(shear_flows_at_the_ends_of_two_ranges())] * 2, rel=2e-3)
    assert row.utilisation == pytest.approx(row.max_shear_flow / (30 / 2.5))


def test_the_four_storey_example_judges_each_core_by_its_own_strength():
    model = tbfem.load(Path(__file__).parents[2] / "models" / "four_storeys.toml")
    assert not model.combinations
    found, (mullion,) = tbfem.check(model), model.sections.values()
    # The core and its strength, and the ends of TIR-A8's Chart 1 for the exterior and the interior face.
    seasons = {
        "room": (45, 65, [15], [15]),
        "summer": (30, 45, [54, 60], [35, 41]),
        "winter": (60, 75, [-12], [9, 14]),
    }
    for season, (stiffness, strength, *faces) in seasons.items():
        terms = [
            {"dead": dead, "barrier": 1.5 * live, wind: 1.5 * blowing, season: 1.5 * heat}
            for dead, wind in itertools.product((1.35, 1), ("pressure", "suction"))
            for live, blowing, heat in itertools.product(
                (0, 0.7, 1), (0, 0.6, 1), (0.6, 1) if season != "room" else [0]
            )
            if (live, blowing, heat).count(1) == 1
        ]
        flows = []
        for exterior, interior in itertools.product(*faces):
            plain = model.replace(
                sections={"mullion": mullion.replace(core={"stiffness": stiffness})},
                loads=[
                    *model.loads,
                    tbfem.TemperatureLoad(case=season, reference=15, exterior=exterior, interior=interior),
                ],
                combinations={str(index): factors for index, factors in enumerate(terms)},
                climate=None,
                cases={},
                design=None,
            )
            flows += [abs(case.shear_flow.peak.value) for case in tbfem.solve(plain, list(plain.combinations)).values()]
        ours = [c.demand for c in found.checks if c.check == "shear_flow" and c.limit == pytest.approx(strength / 1.3)]
        assert max(ours) == pytest.approx(max(flows), rel=1e-9)
