"""Measure each kind of work beside its peer, print the table of docs/reference/performance.md, and draw its plot."""

from __future__ import annotations

import argparse
import compileall
import shutil
import sys
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import exact
import numpy as np
from matplotlib.figure import Figure
from measure import peak_allocation, peak_resident, process, side_by_side
from peers import (
    cycle_with_opensees,
    cycle_with_tbfem,
    frequencies_with_opensees,
    frequencies_with_tbfem,
    second_order_with_opensees,
    second_order_with_tbfem,
    with_opensees,
    with_pycba,
    with_sweep,
    with_table,
    with_tbfem,
)

import tbfem
from tbfem.errors import plural
from tbfem.quantities.arrays import Floats
from tbfem.quantities.units import figure

ROOT = Path(__file__).parent.parent
SWEPT = 100_000
RIGID_CORE = 1e18
MESHES = (3, 6, 12, 24, 48, 96, 192, 384, 768)
SAME_ERROR = 1e-5
SOLVERS = ("BandSPD", "ProfileSPD", "SparseSYM", "UmfPack")
FEW_SPANS = 20
SAME_ERROR_IN_A_CYCLE = 1e-3
ALGORITHMS = ("Newton", "NewtonLineSearch", "KrylovNewton")

Answer = float | Sequence[float]
Row = tuple[str, str, str, str]


def _timed(seconds: float, value: float, true: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{seconds * scale:.3g} {unit}, error {figure(abs(value / true - 1), 1)}"


def _growth(source: str, solve: Callable[[int], float]) -> Row:
    small, large = partial(solve, 10_000), partial(solve, 100_000)
    short, long = side_by_side(small, large, least=2.0)
    light, heavy = peak_allocation(small), peak_allocation(large)
    return (
        f"100,000 elements, from {source}",
        f"{_timed(long, large(), exact.two_spans())}, {heavy / 1e6:.0f} MB",
        f"10,000 elements: {short * 1e3:.3g} ms, {light / 1e6:.0f} MB",
        f"{long / short:.1f}× the time, {heavy / light:.1f}× the memory",
    )


def one_beam() -> Iterator[Row]:
    true = exact.two_spans()
    ours, peer = side_by_side(with_tbfem, with_opensees, rounds=25)
    theirs = "OpenSeesPy: " + _timed(peer, with_opensees(), true)
    yield "One beam", _timed(ours, with_tbfem(), true), theirs, f"{peer / ours:.1f}× faster"


def sweep() -> Iterator[Row]:
    true = exact.two_spans()
    swept, peer = side_by_side(partial(with_sweep, SWEPT), with_opensees, rounds=7, least=1.0)
    first = float(with_sweep(SWEPT)["default"].max_deflection[0, 0])
    theirs = "OpenSeesPy: " + _timed(peer, with_opensees(), true)
    yield (
        "A sweep of 100,000, per beam",
        _timed(swept / SWEPT, first, true),
        theirs,
        f"{peer * SWEPT / swept:.0f}× faster",
    )


def many_spans() -> Iterator[Row]:
    true, long, long_peer = exact.many_rigid_spans(), partial(with_tbfem, 1000, RIGID_CORE), partial(with_pycba, 1000)
    ours, peer = side_by_side(long, long_peer)
    yield (
        "1,000 spans",
        _timed(ours, long(), true),
        "PyCBA: " + _timed(peer, long_peer(), true),
        f"{peer / ours:.0f}× faster",
    )


def many_elements() -> Iterator[Row]:
    yield _growth("table rows", with_table)
    yield _growth("point loads", lambda count: with_tbfem(loads=count))


def memory() -> Iterator[Row]:
    resident = peak_resident("import peers; peers.with_sweep(1_000_000)")
    yield "A sweep of 1,000,000", f"{resident / 1e6:.0f} MB for the whole process", "", ""


def commands() -> Iterator[Row]:
    # pip compiles what it installs, as it did SciPy, but an editable install is left as source.
    compileall.compile_dir(ROOT / "tbfem", quiet=1)
    command = shutil.which("tbfem", path=Path(sys.executable).parent) or "tbfem"
    jobs = (("solve", "huang_b"), ("check", "curtain_wall"), ("check", "four_storeys"))
    runs = [process(command, verb, ROOT / "models" / f"{model}.toml") for verb, model in jobs]
    with TemporaryDirectory() as folder:
        runs.append(process(command, "report", ROOT / "models" / "curtain_wall.toml", "-o", Path(folder, "r.html")))
        importing = process(sys.executable, "-c", "import scipy.sparse.linalg")
        peer, *times, report = side_by_side(importing, *runs, rounds=15)
    for (verb, model), ours in zip(jobs, times, strict=True):
        yield (
            f"`tbfem {verb}` on `{model}`",
            f"{ours * 1e3:.0f} ms",
            f"importing SciPy: {peer * 1e3:.0f} ms",
            f"{ours / peer:.2f}× the time",
        )
    yield (
        "`tbfem report` on `curtain_wall`",
        f"{report * 1e3:.0f} ms",
        f"its `check`: {times[1] * 1e3:.0f} ms",
        f"{report / times[1]:.2f}× the time",
    )


def schedule() -> Iterator[Row]:
    """Every mark differs. `curtain_wall` has a gap and ranges, so it is slow and gets a shorter run."""
    compileall.compile_dir(ROOT / "tbfem", quiet=1)
    command, tower = (sys.executable, "-m", "tbfem"), ("broken_180", "broken_220", "tube_150", "tube_200")
    for name, sections, rounds in (("tower", tower, 3), ("curtain_wall", ("mullion",), 1)):
        model = ROOT / "models" / f"{name}.toml"
        with TemporaryDirectory() as folder:
            runs = [process(*command, "schedule", model, _marks(folder, count, sections)) for count in (200, 2000)]
            one, few, *many = side_by_side(process(*command, "check", model), *runs[: 1 + (rounds > 1)], rounds=rounds)
        yield f"200 marks of `{name}`", f"{few:.2f} s", f"one `check`: {one:.2f} s", f"{few / one:.1f}× the time"
        for time in many:
            yield f"2,000 marks of `{name}`", f"{time:.2f} s", f"200 marks: {few:.2f} s", f"{time / few:.1f}× the time"


def page() -> Iterator[Row]:
    """Each edit gives another storey height, and so does each check beside it."""
    from browser import opened, seconds_to_redraw

    path, redraws, checks = ROOT / "models" / "curtain_wall.toml", [], []
    with opened(path) as shown:
        for height in (f"{3 + 0.04 * step:.2f} m" for step in range(26)):
            redraws.append(seconds_to_redraw(shown, "parameters.H", height))
            shown.wait_for_timeout(300)
            model, start = tbfem.load(path, {"H": height}), perf_counter()
            tbfem.check(model)
            checks.append(perf_counter() - start)
    redraw, check = median(redraws[1:]), median(checks[1:])
    yield (
        "From an edit of `curtain_wall` to the redrawn page",
        f"{redraw * 1e3:.0f} ms",
        f"`tbfem.check`: {check * 1e3:.0f} ms",
        f"{redraw / check:.1f}× the time",
    )


def _marks(folder: str, count: int, sections: Sequence[str]) -> Path:
    sizes = np.random.default_rng(0).uniform((2600, 900, 0.8), (3200, 1300, 1.4), (count, 3))
    table = Path(folder, f"{count}.csv")
    rows = (f"M{n},{h:.0f},{b:.0f},{p:.2f},{sections[n % len(sections)]}\n" for n, (h, b, p) in enumerate(sizes))
    table.write_text("mark,H (mm),B (mm),p (kPa),section\n" + "".join(rows), "utf-8")
    return table


def _error(found: Answer, true: Answer) -> float:
    return float(np.abs(np.divide(found, true) - 1).max())


def _at_equal_error(
    name: str, ours: Callable[[int], Answer], peer: Callable[..., Answer], true: Answer
) -> Iterator[Row]:
    """Time two spans beside the peer's coarsest mesh that is accurate enough, and then ever more spans."""
    # An even number of elements puts a node at the middle of a span.
    meshes = range(8, 2000, 2)
    count = meshes[bisect_left(meshes, True, key=lambda count: _error(peer(count), true) <= SAME_ERROR)]
    own, *times = side_by_side(partial(ours, 2), *(partial(peer, count, solver) for solver in SOLVERS))
    theirs, solver = min(zip(times, SOLVERS, strict=True))
    error = _error(peer(count, solver), true)
    yield (
        name,
        f"{own * 1e3:.3g} ms, error {figure(_error(ours(2), true), 1)}",
        f"OpenSeesPy, {count} elements a span, {solver}: {theirs * 1e3:.3g} ms, error {figure(error, 2)}",
        f"{theirs / own:.1f}× faster" if theirs >= own else f"{own / theirs:.1f}× slower",
    )
    few, many = side_by_side(partial(ours, FEW_SPANS), partial(ours, 10 * FEW_SPANS), rounds=3)
    yield (
        f"{name}, {10 * FEW_SPANS} spans",
        f"{many * 1e3:.0f} ms",
        f"{FEW_SPANS} spans: {few * 1e3:.3g} ms",
        f"{many / few:.1f}× the time",
    )


def modes() -> Iterator[Row]:
    return _at_equal_error("Three frequencies", frequencies_with_tbfem, frequencies_with_opensees, exact.frequencies())


def second_order() -> Iterator[Row]:
    return _at_equal_error("Second order", second_order_with_tbfem, second_order_with_opensees, exact.second_order())


def slip() -> Iterator[Row]:
    """A cycle has no closed form, so the true answer is the peer's own, on a far finer mesh and in small increments."""
    true = cycle_with_opensees(600, 40, "KrylovNewton")

    def error(found: Floats) -> float:
        return float((np.abs(found - true) / np.abs(true).max(axis=0)).max())

    def coarsest(algorithm: str) -> tuple[int, int] | None:
        trials = product(range(8, 122, 2), (1, 2, 3, 4, 6, 8))
        return next((t for t in trials if error(cycle_with_opensees(*t, algorithm)) <= SAME_ERROR_IN_A_CYCLE), None)

    found = {algorithm: trial for algorithm in ALGORITHMS if (trial := coarsest(algorithm))}
    setups = [(*trial, algorithm, solver) for algorithm, trial in found.items() for solver in SOLVERS]
    peers = (partial(cycle_with_opensees, *setup) for setup in setups)
    own, *times = side_by_side(cycle_with_tbfem, *peers, rounds=5, least=0.1)
    reached = [error(cycle_with_opensees(*setup)) for setup in setups]
    theirs, missed, (count, increments, algorithm, solver) = min(
        each for each in zip(times, reached, setups, strict=True) if each[1] <= SAME_ERROR_IN_A_CYCLE
    )
    yield (
        "A load cycle with slip",
        f"{own * 1e3:.3g} ms, error {figure(error(cycle_with_tbfem()), 1)}",
        f"OpenSeesPy, {count} elements a span, {plural(increments, 'increment')} a step, {algorithm}, {solver}:"
        f" {theirs * 1e3:.3g} ms, error {figure(missed, 2)}",
        f"{theirs / own:.1f}× faster" if theirs >= own else f"{own / theirs:.1f}× slower",
    )


GROUPS = {
    group.__name__.replace("_", "-"): group
    for group in (
        one_beam,
        sweep,
        many_spans,
        many_elements,
        memory,
        modes,
        second_order,
        slip,
        commands,
        schedule,
        page,
    )
}


def draw_error_against_time(path: Path) -> None:
    true, meshes = exact.two_spans(), [partial(with_opensees, count) for count in MESHES]
    ours, swept, *times = side_by_side(with_tbfem, partial(with_sweep, SWEPT), *meshes, rounds=3)
    errors = [abs(mesh() / true - 1) for mesh in meshes]
    picture = Figure(figsize=(6.5, 3.8), layout="constrained")
    axes = picture.subplots()
    axes.loglog([1e3 * time for time in times], errors, "s--", color="#D55E00", label="OpenSeesPy, by elements a span")
    for count, time, error in zip(MESHES, times, errors, strict=True):
        axes.annotate(str(count), (1e3 * time, error), (0, 7), textcoords="offset points", ha="center", fontsize=8)
    in_sweep = float(with_sweep(100)["default"].max_deflection[0, 0])
    for label, time, value, marker in (
        ("one beam", ours, with_tbfem(), "o"),
        ("in a sweep", swept / SWEPT, in_sweep, "D"),
    ):
        axes.plot(1e3 * time, max(abs(value / true - 1), 1e-16), marker, color="#0072B2", label=f"tbfem, {label}")
    axes.set(xlabel="time for one beam (ms)", ylabel="relative error in peak deflection", ylim=(3e-17, 30))
    axes.grid(alpha=0.3)
    picture.legend(loc="outside lower center", ncols=3, fontsize=9)
    picture.savefig(path, dpi=130)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", type=Path, help="also draw error against time to this file")
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=list(GROUPS), help="measure only these rows")
    options = parser.parse_args()
    print("| Work | tbfem | Beside it | Ratio |\n|---|---|---|---|")
    for group in options.only:
        for row in GROUPS[group]():
            print(f"| {' | '.join(row)} |", flush=True)
    if options.plot:
        draw_error_against_time(options.plot)


if __name__ == "__main__":
    main()
