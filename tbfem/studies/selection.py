"""Find the lightest of a model's sections that passes."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from tbfem.analysis.cases import prepare
from tbfem.design.inquiry import rules_of
from tbfem.design.members.shapes import FACES
from tbfem.design.plan import Plan
from tbfem.design.rule import Rule
from tbfem.design.stresses import lacking_lateral_sides
from tbfem.design.verdict import Verdict, check_problem
from tbfem.errors import InputError, quote
from tbfem.model.document import Model
from tbfem.model.properties import SectionProperties
from tbfem.model.sections import OnePieceSection
from tbfem.readers.model_file import with_section
from tbfem.resolve import Problem, resolve
from tbfem.studies.summaries import Summary, summarise


@dataclass(frozen=True)
class Trial:
    """A candidate that was checked. `weight` is per length. One that has no verdict has a `reason`."""

    section: str
    weight: float
    utilisation: float | None
    governing: str | None
    case: str | None
    reason: str | None


@dataclass(frozen=True)
class Selection:
    """`section` is None if none passes; `model` and `verdict` are then those of the `nearest` to passing.

    `ruled_out` has the candidates that fail, lightest first, and `excluded` says why others are no candidates.
    """

    section: str | None
    nearest: str
    weight: float
    ruled_out: tuple[Trial, ...]
    excluded: dict[str, str]
    heavier: tuple[str, ...]
    model: Model
    verdict: Verdict
    warnings: tuple[str, ...]


@dataclass
class Contest:
    """One beam's candidates. Those `waiting` are lightest first, and `best` passes or else comes nearest.

    Contests of one `origin` differ only in their parameters and the beam's section.
    """

    waiting: list[Problem]
    origin: Hashable = None
    excluded: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    ruled_out: list[Trial] = field(default_factory=list)
    best: tuple[Problem, Summary] | None = None

    @property
    def is_open(self) -> bool:
        return bool(self.waiting) and not (self.best and self.best[1].passed)

    def record(self, outcome: Summary | InputError) -> None:
        problem = self.waiting.pop(0)
        section = problem.member.section
        if isinstance(outcome, InputError):
            self.ruled_out.append(Trial(section.name, weight_of(section), None, None, None, reason_of(outcome)))
            return
        if not outcome.passed:
            figures = outcome.utilisation, outcome.governing, outcome.case
            self.ruled_out.append(Trial(section.name, weight_of(section), *figures, None))
        if not self.best or outcome.utilisation < self.best[1].utilisation:
            self.best = problem, outcome

    @property
    def refusals(self) -> list[str]:
        """Why there is no `best`."""
        if reasons := [trial.reason for trial in self.ruled_out if trial.reason]:
            return list(dict.fromkeys(reasons))
        return exclusions(self.excluded)


def select_section(model: Model) -> Selection:
    """Check the candidates from the lightest, until one passes. Raise `InputError` if none can be checked."""
    contest = contest_of(prepare(model).model)
    list(decide([contest]))
    if not contest.best:
        raise InputError(contest.refusals, model.source.name)
    problem = contest.best[0]
    verdict, section = check_problem(problem), problem.member.section
    return Selection(
        section.name if verdict.passed else None, section.name, weight_of(section), tuple(contest.ruled_out),
        contest.excluded, tuple(each.member.section.name for each in contest.waiting), problem.model, verdict,
        (*contest.warnings, *verdict.warnings),
    )  # fmt: skip


def decide(contests: Sequence[Contest]) -> Iterator[Contest]:
    """Try every open contest's next candidate together, and yield each contest as it is decided."""
    while undecided := [contest for contest in contests if contest.is_open]:
        for index, outcome in summarise([(each.origin, each.waiting[0]) for each in undecided]):
            undecided[index].record(outcome)
            if not undecided[index].is_open:
                yield undecided[index]


def exclusions(excluded: Mapping[str, str]) -> list[str]:
    return [f"{quote(name)} is no candidate: {why}" for name, why in excluded.items()]


def reason_of(error: InputError) -> str:
    return " ".join(" ".join(error.problems[:3]).split())


def weight_of(section: SectionProperties) -> float:
    metal = sum(face.area * face.unit_weight for face in (section.exterior, section.interior))
    return float(metal + section.core.weight + ((section.insert.weight or 0.0) if section.insert else 0.0))


def fitted_with(model: Model, name: str | None) -> Model:
    """Return the model with that section, or its own, and without those that it then has no use for."""
    if not (name := name or model.beam.section):
        return model
    model = with_section(model, name)
    used = {name, *(segment.section for segment in model.segments)}
    return model.replace(sections={key: section for key, section in model.sections.items() if key in used})


def contest_of(model: Model, origin: Hashable = None) -> Contest:
    own = resolve(fitted_with(model, None))
    own_rules, contest = rules_of(Plan(own)), Contest([], origin)
    for name, section in model.sections.items():
        if any(segment.section == name for segment in model.segments):
            contest.excluded[name] = "a segment uses it."
        elif name == own.member.section.name:
            contest.waiting.append(own)
        elif isinstance(section, OnePieceSection) != own.member.is_one_piece:
            kinds = ("thermally broken", "one piece")[:: 1 if own.member.is_one_piece else -1]
            contest.excluded[name] = "it is {}, and the beam's own is {}.".format(*kinds)
        else:
            try:
                problem = resolve(fitted_with(model, name))
                pairs = zip(own_rules, rules_of(Plan(problem)), strict=True)
                if lacking := [item for mine, theirs in pairs for item in _lacking(mine, theirs)]:
                    contest.excluded[name] = f"it would go without a check ({'; '.join(lacking)})."
                else:
                    contest.waiting.append(problem)
            except InputError as error:
                contest.excluded[name] = reason_of(error)
    contest.waiting.sort(key=lambda problem: weight_of(problem.member.section))
    for fitted in (problem.member.section for problem in contest.waiting):
        if fitted.insert and fitted.insert.weight is None:
            contest.warnings.append(f"the insert of {quote(fitted.name)} has no weight, so it is ranked without it.")
    return contest


def _lacking(own: Rule, other: Rule) -> list[str]:
    """Return what a candidate would leave unchecked, of a check that the beam's own section gets."""
    if not own.rows or (own.name == "insert_stress" and not any(each.insert for each in other.member.sections)):
        return []
    is_less = not other.rows or len(other.unchecked) > len(own.unchecked) or not _covered(own) <= _covered(other)
    return other.unchecked if is_less else []


def _covered(rule: Rule) -> set[str | None]:
    """Two sections may each lack one input of a check, and not the same one."""
    member = rule.member
    if rule.name == "stress":
        lateral = () if lacking_lateral_sides(member) else ("lateral",)
        return {*(rule.place(row).field for row in range(rule.rows)), *lateral}
    if rule.name == "local_buckling":
        return {face for face in FACES if getattr(member.section, face).stability.walls}
    return set()
