"""What went in: the inputs with their units, and the file itself."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator

from tbfem.model.document import Model
from tbfem.quantities.units import LENGTH
from tbfem.resolve import Problem
from tbfem.writers.blocks import Bullets, Heading, Sentence
from tbfem.writers.html import Listing, picture
from tbfem.writers.model_file import model_text
from tbfem.writers.plots.diagrams import draw_model
from tbfem.writers.plots.section import draw_section
from tbfem.writers.report.page import Part
from tbfem.writers.text.inputs import layout_blocks, load_blocks, section_blocks, section_title


def input_parts(problem: Problem, full: bool) -> Iterator[Part]:
    units = problem.member.units
    yield Heading("Beam and supports")
    yield from layout_blocks(problem)
    yield Heading("Loads")
    yield from load_blocks(problem)
    for case in problem.member.load_cases:
        yield picture(draw_model(problem, case), f"The beam under the load case {case}", f"Load case {case}")
    for section in problem.member.sections:
        title = f"Section {section_title(section, problem.member)}"
        yield Heading(title)
        outline = getattr(problem.model.sections.get(section.name), "outline", None)
        if not section.is_own_with_insert and (full or outline):
            yield picture(draw_section(section, outline, float(problem.scope.convert(1.0, LENGTH)), units), title)
        yield from section_blocks(section, units)


def record_parts(model: Model) -> Iterator[Part]:
    """Show the file as it was read, unless more has changed since than its parameters and its section."""
    source, original = model.source, model.source.as_read
    options = {"parameters": model.parameters, "output_units": model.output_units}
    if (
        source.file
        and original
        and original.replace(beam=original.beam.replace(section=model.beam.section), **options) == model
    ):
        files = [(file.path.name, file.sha256) for file in (source.file, *source.attachments)]
        changed = [
            f"{name} = {value}" for name, value in model.parameters.items() if original.parameters.get(name) != value
        ]
        text, has_own_section = source.text, original.beam.section == model.beam.section
    else:
        text, changed, has_own_section = model_text(model), [], True
        files = [("the text below", hashlib.sha256(text.encode()).hexdigest())]
    yield Bullets([f"SHA-256 of {name}: {digest}" for name, digest in files])
    if changed:
        yield Sentence(f"This calculation overrides the file's parameters with {', '.join(changed)}.", "bad")
    if not has_own_section:
        yield Sentence(f"This calculation replaces the file's beam.section with {model.beam.section}.", "bad")
    yield Listing(text)
