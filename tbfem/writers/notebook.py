"""How a model and a result show themselves in a notebook."""

from __future__ import annotations

from tbfem.analysis.cases import prepare
from tbfem.analysis.solve import Result
from tbfem.errors import InputError
from tbfem.model.document import Model
from tbfem.writers.blocks import Bullets, Sentence
from tbfem.writers.html import picture, render
from tbfem.writers.plots.diagrams import draw_model
from tbfem.writers.text.inputs import input_blocks
from tbfem.writers.text.result import result_blocks


def model_html(model: Model) -> str:
    try:
        problem = prepare(model)
    except InputError as error:
        return render("fragment.html", blocks=[Sentence("This model has errors:", "bad"), Bullets(error.problems)])
    heading, *inputs = input_blocks(problem)
    sketch = picture(draw_model(problem, next(iter(problem.cases))), "The beam, with its first case's loads")
    return render("fragment.html", blocks=[heading, sketch, *inputs])


def result_html(result: Result) -> str:
    warnings = [Sentence(f"Warning: {warning}", "bad") for warning in result.warnings]
    return render("fragment.html", blocks=[*warnings, picture(result.plot(), "Diagrams"), *result_blocks(result)])
