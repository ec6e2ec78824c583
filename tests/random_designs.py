"""Seeded mullions with a [design] table, and their verdicts by brute force through plain `solve`."""

import itertools
import random
from collections import defaultdict

import numpy as np

import tbfem

SURFACES = [f"stress_{face}_{side}" for face in ("exterior", "interior") for side in ("air", "core")]
COMPONENTS = ("force", "axial", "moment")
CLIMATE = {
    "outside": {"summer": 41, "winter": -32},
    "inside": {"summer": 21, "winter": 21},
    "glazing": "clear insulating",
    "finish": "light",
    "reference": 20,
}
# TIR-A8's Chart 1 for that climate: the ranges of the exterior and the interior face.
CHART = {"summer": ((58, 63), (38, 43)), "winter": ((-32, -32), (-7, 15))}


def section(stiffness):
    return {
        "centroid_distance": 93.99,
        "exterior": {"area": 364.11, "inertia": 8258, "air_side": 10.55, "core_side": 7.45},
        "interior": {"area": 1225.67, "inertia": 3.562e6, "air_side": 74.46, "core_side": 68.54},
        "core": {"stiffness": stiffness},
    }


def random_design(seed):
    """Return the tables of a two-span mullion. Its positions are numbers; `p`, `B`, `f` and `k` are parameters."""
    draw = random.Random(seed)
    storey = draw.randrange(1800, 4000, 100)
    length = 2 * storey + draw.choice([0, 500, 900])

    def core():
        low = draw.uniform(5, 40)
        return [low, low * draw.uniform(1.5, 8)]

    def yielding(at):
        play = {"inward": draw.uniform(0.5, 4), "outward": draw.uniform(0.5, 4)}
        return {"at": at, "type": "roller"} | draw.choice([{"deflection": "k"}, {"gap": play}])

    supports = [
        yielding(0) if draw.random() < 0.3 else {"at": 0, "type": draw.choice(["roller", "pin", "fixed"])},
        {"at": storey, "type": "pin"},
        {"at": 2 * storey, "type": "pin"},
    ]
    supports += [yielding(storey * share) for share in (1.4, 1.7) if draw.random() < 0.4]
    if length > 2 * storey and draw.random() < 0.4:
        supports.append(yielding(length - draw.choice([0, 200])))
    wind = {"case": "wind", "type": "wind", "pressure": "p", "widths": ["B", "B"]}
    design = {
        "units": "mm-N",
        "parameters": {"p": draw.uniform(1e-3, 3e-3), "B": 1500, "f": 0.7, "k": 10 ** draw.uniform(1.5, 3.5)},
        "sections": {"main": section(core())},
        "beam": {"length": length, "section": "main"},
        "supports": supports,
        "joints": [{"at": storey + 400, "type": draw.choice(["splice", "sleeve"])}] * (draw.random() < 0.6),
        "loads": [wind | {"transoms": draw.choice([[], [900, storey - 300, storey + 1100]])}],
        "climate": CLIMATE,
        "cases": {},
        "combinations": {"own": {"wind": -1.1, "winter": "f"}},
        "design": {
            "combinations": draw.choice(["ASD", "EN 1990"]),
            "allowable_stress": 100,
            "deflection_limit": "L/175",
            "core_shear_strength": 50,
            "core_safety_factor": 2,
            "joint_travel": 6,
        },
    }
    if draw.random() < 0.4:
        design["sections"]["end"] = section(core())
        design["segments"] = [{"from": 0, "to": draw.randrange(400, storey, 100), "section": "end"}]
    if draw.random() < 0.5:
        design["loads"].append({"case": "dead", "type": "line", "intensity": draw.uniform(0.1, 0.5)})
        design["cases"]["dead"] = {"kind": "dead"}
    for name in ("dead", "wind", "summer", "winter", "own"):
        if draw.random() < 0.3 and (name != "dead" or name in design["cases"]):
            own = {"stiffness": draw.choice([draw.uniform(3, 90), core()])}
            strength = {"core_shear_strength": draw.uniform(25, 80)} if draw.random() < 0.6 else {}
            design["cases"][name] = design["cases"].get(name, {}) | own | strength
    return design


class BruteForce:
    """The greatest utilisation of each (check, case), and each (support, component)'s values, on a grid."""

    def __init__(self, design, cases, serviceability, strength, cores, temperatures):
        self.design, self.serviceability, self.strength = design, serviceability, strength
        self.utilisation, self.reactions = defaultdict(float), defaultdict(list)
        length = design["beam"]["length"]
        marks = [entry["at"] for entry in design["supports"] + design["joints"]] + design["loads"][0]["transoms"]
        self.x = np.union1d(np.linspace(0, length, 1200), marks)
        users = defaultdict(dict)
        for name, factors in cases.items():
            for owner in self._core_owners(name, factors):
                users[owner][name] = factors
        for owner, using in users.items():
            plain, stands_for = self._plain_model(using, temperatures)
            for sections in self._sections(owner, cores):
                result = tbfem.solve(plain.replace(sections=sections), list(stands_for))
                for trial, name in stands_for.items():
                    self._record(name, result[trial], owner)

    def _core_owners(self, name, factors):
        """The cases whose cores are tried, with None for the sections' own."""
        own = {case for case, settings in self.design["cases"].items() if "stiffness" in settings}
        acting = {case for case, factor in factors.items() if factor}
        if name in own:
            return {name}
        return acting & own if acting <= own or acting & own & CHART.keys() else acting & own | {None}

    def _sections(self, owner, count):
        def grid(value):
            return np.geomspace(*value, count).tolist() if isinstance(value, list) else [value]

        sections = self.design["sections"]
        if owner:
            return [dict.fromkeys(sections, section(c)) for c in grid(self.design["cases"][owner]["stiffness"])]
        grids = [grid(each["core"]["stiffness"]) for each in sections.values()]
        return [dict(zip(sections, map(section, cores), strict=True)) for cores in itertools.product(*grids)]

    def _plain_model(self, cases, count):
        """Write the climate out as temperature loads, and each case as a combination at each temperature."""
        loads, states = list(self.design["loads"]), defaultdict(list)
        for season, ranges in CHART.items():
            for exterior, interior in itertools.product(*(np.unique(np.linspace(*ends, count)) for ends in ranges)):
                states[season].append(f"{season} {exterior} {interior}")
                faces = {"reference": 20, "exterior": exterior, "interior": interior}
                loads.append({"case": states[season][-1], "type": "temperature"} | faces)
        combinations, stands_for = {}, {}
        for name, factors in cases.items():
            for terms in itertools.product(*(states.get(case, [case]) for case in factors)):
                trial = f"trial {len(stands_for)}"
                combinations[trial], stands_for[trial] = dict(zip(terms, factors.values(), strict=True)), name
        kept = {key: value for key, value in self.design.items() if key not in ("design", "climate", "cases")}
        return tbfem.Model(**kept | {"loads": loads, "combinations": combinations}), stands_for

    def _record(self, name, case, owner):
        limits, found = self.design["design"], defaultdict(list)
        if name in self.strength:
            strength = self.design["cases"].get(owner, {}).get("core_shear_strength", limits["core_shear_strength"])
            found["stress"] = [abs(case[field].peak.value) / limits["allowable_stress"] for field in SURFACES]
            found["shear_flow"] = [abs(case.shear_flow.peak.value) * limits["core_safety_factor"] / strength]
            for reaction, component in itertools.product(case.reactions, COMPONENTS):
                self.reactions[round(reaction.at, 6), component].append(getattr(reaction, component))
        if name in self.serviceability:
            w = case.deflection(self.x)
            found["deflection"] = [*self._spans(w), *self._cantilevers(w)]
            if transoms := self.design["loads"][0]["transoms"]:
                panes = itertools.pairwise([0, *transoms, self.x[-1]])
                found["pane_deflection"] = [self._sag(w, a, b) / min((b - a) / 175, 19.05) for a, b in panes]
        if name in self.serviceability or name in CHART:
            for joint, field in itertools.product(self.design["joints"], (case.axial_exterior, case.axial_interior)):
                found["joint_travel"].append(abs(field(joint["at"]) - field(joint["at"] - 1e-6)) / 6)
        for check, values in found.items():
            self.utilisation[check, name] = max(self.utilisation[check, name], *values)

    def _supports(self):
        """Each one's position, and whether it is rigid."""
        return sorted((each["at"], not each.keys() & {"gap", "deflection"}) for each in self.design["supports"])

    def _sag(self, w, start, end):
        inside = (self.x >= start) & (self.x <= end)
        return np.abs(w[inside] - np.interp(self.x[inside], [start, end], w[inside][[0, -1]])).max()

    def _spans(self, w):
        supports = self._supports()
        for (start, _), (end, _) in itertools.combinations(supports, 2):
            if not any(is_rigid and start < at < end for at, is_rigid in supports):
                yield self._sag(w, start, end) / ((end - start) / 175)

    def _cantilevers(self, w):
        supports = self._supports()
        for held in ([at for at, _ in supports], [at for at, is_rigid in supports if is_rigid]):
            for root, beyond in ((held[0], self.x < held[0]), (held[-1], self.x > held[-1])):
                if beyond.any():
                    reach = np.abs(self.x[beyond] - root).max()
                    yield np.abs(w[beyond] - w[self.x == root]).max() / (2 * reach / 175)
