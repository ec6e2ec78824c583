"""One row of a form: a label, a field, and room for a mistake."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from nicegui import ui

from tbfem.app.editing import typed
from tbfem.app.editing.hints import Hint
from tbfem.app.editing.shapes import Form, Shape
from tbfem.app.editing.sliding import is_amount, sliding_of
from tbfem.model.entry import fold

_LOOK = "dense outlined hide-bottom-space"
_READERS: dict[Form, Callable[[str], Any]] = {
    Form.VALUE: typed.as_value,
    Form.NAMES: typed.as_names,
    Form.TEXT: lambda text: text.strip() or None,
}


class Field(NamedTuple):
    """`write` takes the new value, or None to leave the key out."""

    shape: Shape
    hint: Hint
    value: Any
    write: Callable[[Any], object]
    unit: str = ""
    suggestions: tuple[str, ...] = ()
    is_required: bool = False
    make_parameter: Callable[[], object] | None = None


def build_field(field: Field) -> ui.element:
    label = ui.label(field.hint.label).classes("key")
    label.props["title"] = field.hint.words
    is_flag = field.shape.form is Form.FLAG and isinstance(field.value, bool | None)
    built: ui.element
    if is_flag and field.shape.default is None:
        # Left out, it is neither true nor false: the model decides.
        built = _choice(field._replace(shape=replace(field.shape, choices=(True, False))))
    elif is_flag:
        is_set = field.shape.default if field.value is None else field.value
        built = ui.checkbox(value=is_set, on_change=lambda event: field.write(event.value)).props("dense")
    elif field.shape.form is Form.CHOICE and typed.fits_a_field(field.value):
        built = _choice(field)
    elif field.shape.form in _READERS and typed.fits_a_field(field.value):
        built = _typing(field)
    else:
        built = ui.label("See Text").classes("note")
    built.props["aria-label"] = field.hint.label
    if field.hint.words:
        ui.label(field.hint.words).classes("words")
    return built


def _choice(field: Field) -> ui.select:
    choices, given = {typed.shown(choice): choice for choice in field.shape.choices}, typed.shown(field.value)
    chosen = next((word for word in choices if word == given or (fold(word) and fold(word) == fold(given))), given)
    options = {word: word.replace("_", " ") for word in (*choices, *filter(None, [chosen]))}
    if not field.is_required and field.shape.default is None:
        options = {"": "–"} | options
    value = chosen or str(field.shape.default or "")
    select = ui.select(options, value=value if value in options else None).props(f"{_LOOK} options-dense")
    return select.on_value_change(lambda event: field.write(choices.get(event.value or "", event.value or None)))


def _typing(field: Field) -> ui.input:
    default = "" if field.shape.default is None else str(field.shape.default).removesuffix(".0")
    example = field.hint.example or "one; another" * (field.shape.form is Form.NAMES)
    box = ui.input(value=typed.shown(field.value), placeholder=default or example)
    box.props(f"{_LOOK} spellcheck=false autocomplete=off")
    with box.add_slot("append"):
        unit = ui.label(field.unit).classes("unit")
        slider = ui.button(icon="tune", on_click=field.make_parameter).props("flat dense size=sm tabindex=-1")
        slider.classes("on-demand").props('title="Give it a slider" aria-label="Give it a slider"')
        if field.suggestions:
            with ui.button(icon="arrow_drop_down").props('flat dense size=sm aria-label="Suggestions"'), ui.menu():
                for word in field.suggestions:
                    ui.menu_item(word, partial(box.set_value, word)).props("dense")

    doubt = ui.label("A comma between digits is read as a decimal mark. Part several values with semicolons.")
    doubt.classes("doubt")

    def adorn(text: str) -> None:
        doubt.set_visibility(field.shape.takes_lists and typed.has_doubtful_comma(text))
        unit.set_visibility(bool(text) and typed.is_bare(text))
        slider.set_visibility(bool(field.make_parameter) and is_amount(text))

    adorn(box.value or "")
    box.on_value_change(lambda event: adorn(event.value or ""))
    return box.on_value_change(lambda event: field.write(_READERS[field.shape.form](event.value or "")))


def add_slider(box: ui.input, name: str) -> None:
    """It types into the box, so the two cannot disagree. What the user types there sets its range anew."""
    sliding, slid_to = sliding_of(box.value or "0"), ""
    slider = ui.element("q-slider").props("dense")
    slider.props["aria-label"] = f"Slider for {name}"

    def centre(text: str) -> None:
        nonlocal sliding
        if text != slid_to:
            sliding = sliding_of(text or "0")
            slider.props.update(min=sliding.low, max=sliding.high, step=sliding.step)
            slider.props["model-value"] = sliding.number

    def slide(number: float) -> None:
        nonlocal slid_to
        slider.props["model-value"], slid_to = number, sliding.text_at(number)
        box.set_value(slid_to)

    centre(box.value or "0")
    slider.on("update:model-value", lambda event: slide(float(event.args)), throttle=0.05)
    box.on_value_change(lambda event: centre(event.value or ""))
