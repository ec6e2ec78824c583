"""The forms of a pane. They are built from the text, and each change in them is a change to the text."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

from nicegui import ui

from tbfem.app.desk import Desk
from tbfem.app.editing import hints, starters
from tbfem.app.editing.fields import Field, add_slider, build_field
from tbfem.app.editing.marks import Marks
from tbfem.app.editing.shapes import Form, Schema, Shape, load_types, shape_of, whole_model
from tbfem.app.editing.starters import Changes
from tbfem.app.editing.toml_edits import Path, find, has_own_name, parse, put, spelling, with_comment
from tbfem.app.widgets import ask_for_name, complain, icon_button, menu_button
from tbfem.errors import InputError

_MOST_ENTRIES, _MOST_OPEN = 100, 10
_CONTAINERS = {Form.TABLE: Mapping, Form.NAMED: Mapping, Form.LIST: list}
_ANYTHING: Schema = {"anyOf": [{"type": "number"}, {"type": "array"}]}


class Forms:
    """`built_from` is the text that the fields now show."""

    def __init__(self, desk: Desk) -> None:
        self._desk, self.marks = desk, Marks()
        self.built_from: str | None = None
        self._data: Any = {}
        self._parameter_units: dict[str, str] = {}
        self._asked_for: set[Path] = set()
        self._is_open: dict[Path, bool] = {}

    def build(self, keys: Sequence[str]) -> None:
        self.marks, self.built_from = Marks(), self._desk.draft.text
        try:
            self._data = parse(self.built_from)
        except InputError as error:
            ui.label(str(error)).classes("note")
            return
        self._parameter_units = hints.units_of_parameters(self._data) if "parameters" in keys else {}
        model = shape_of(whole_model())
        for key in keys:
            self._entry((key,), model.keys[key], model)

    def change(self, changes: Callable[[Any], Changes]) -> None:
        """Make a change that needs the forms built anew."""
        try:
            self._desk.edit(put(self._desk.draft.text, changes(parse(self._desk.draft.text))))
        except InputError as error:
            complain(error)

    def _set(self, path: Path, value: Any) -> None:
        self._asked_for.clear()
        self.change(lambda _: {path: value})

    def _type(self, path: Path, value: Any) -> None:
        try:
            value = "" if value is None and has_own_name(path) else value
            self.built_from = put(self._desk.text_before(path), {path: value})
        except InputError as error:
            complain(error)
            self._rebuild()
        else:
            self._desk.edit(self.built_from, run=path)
            if path == ("units",):
                self._rebuild()

    def _rebuild(self) -> None:
        self.built_from = None
        self._desk.announce()

    def _entry(self, path: Path, schema: Schema, table: Shape) -> None:
        value, key = find(self._data, path), str(path[-1])
        shape = shape_of(schema, value)
        if shape.form not in _CONTAINERS or not isinstance(value, _CONTAINERS[shape.form] | None):
            self._row(path, shape, table, value)
            return
        is_needed = key in table.required or key in ("project", "parameters")
        with ui.element().classes("group" if len(path) == 1 else "nested") as box:
            with ui.element().classes("heading"):
                label = hints.hint_for(table.name, key).label
                ui.label(label)
                if shape.form is not Form.TABLE:
                    self._adder(path, shape)
                elif value is None and not is_needed:
                    menu_button(f"Add {label.lower()}", partial(self._set, path, starters.starter(key)))
                elif not is_needed:
                    icon_button("close", f"Remove {label.lower()}", partial(self._set, path, None))
            self.marks.add(path, box)
            if value is not None or is_needed:
                self._contents(path, shape, value)

    def _contents(self, path: Path, shape: Shape, value: Any) -> None:
        if shape.form is Form.TABLE:
            self._table(path, shape, value or {})
            return
        keys = range(len(value or ())) if shape.form is Form.LIST else list(value or ())
        for number, key in enumerate(islice(keys, _MOST_ENTRIES)):
            item = shape_of(shape.item, value[key])
            if item.form in _CONTAINERS and isinstance(value[key], _CONTAINERS[item.form]):
                self._card((*path, key), item, value[key], number < _MOST_OPEN)
            else:
                self._row((*path, key), item, shape, value[key])
        if len(keys) > _MOST_ENTRIES:
            ui.label(f"The other {len(keys) - _MOST_ENTRIES} are under Text.").classes("note")

    def _table(self, path: Path, shape: Shape, table: Mapping[str, Any]) -> None:
        spelt = {key: spelling(table, (*path, key)) for key in shape.keys}
        is_load = path[0] == "loads" and len(path) == 2
        usual = {*shape.required, *hints.EVERYDAY.get(shape.name, "").split(), *["case"] * is_load}
        shown = [key for key in spelt if spelt[key] in table or key in usual or (*path, key) in self._asked_for]
        # Fields come before the tables within, so that none seems to belong to one of those.
        for key in sorted(shown, key=lambda key: shape_of(shape.keys[key]).form in _CONTAINERS):
            if is_load and key == "type":
                if table.get(spelt[key]) not in load_types():
                    self._entry((*path, key), {"enum": load_types()}, shape)
            else:
                self._entry((*path, key), shape.keys[key], shape)
        for stray in (key for key in table if key not in spelt.values()):
            self._entry((*path, stray), _ANYTHING, shape)
        offered = [key for key in spelt if key not in shown and key != "outline" and key != "points"]
        if offered:
            choices = {
                hints.hint_for(shape.name, key).label: partial(self._ask_for, (*path, key), shape) for key in offered
            }
            menu_button("More", choices).classes("more")

    def _ask_for(self, path: Path, table: Shape) -> None:
        if shape_of(table.keys[str(path[-1])]).form is Form.TABLE:
            self.change(lambda _: {path: starters.starter(path[-1])})
        else:
            self._asked_for.add(path)
            self._rebuild()

    def _card(self, path: Path, shape: Shape, value: Any, is_early: bool) -> None:
        is_spare = path[0] == "sections" and len(path) == 2 and not self._is_the_beams(path[1])
        is_open = self._is_open.get(path, is_early and not is_spare)
        title = str(path[-1])
        if isinstance(path[-1], int):
            kind = find(value, ("type",)) if path[0] == "loads" else None
            title = f"{path[-2]}[{path[-1]}]" + f": {kind}".replace("_", " ") * bool(kind)
        with ui.element().classes("card") as box:
            with ui.element().classes("heading"):
                fold = partial(self._fold, path, not is_open)
                icon_button("expand_more" if is_open else "chevron_right", "Fold" if is_open else "Unfold", fold)
                ui.label(title).on("click", fold)
                if is_spare:
                    menu_button("Use", partial(self._set, ("beam", "section"), path[1]), icon=None)
                if shape.form is Form.NAMED:
                    self._adder(path, shape)
                icon_button("delete", f"Remove {title}", partial(self._set, path, None))
            self.marks.add(path, box)
            if is_open:
                self._contents(path, shape, value)

    def _is_the_beams(self, section: str | int) -> bool:
        return section == starters.beam_section(self._data)

    def _fold(self, path: Path, is_open: bool) -> None:
        self._is_open[path] = is_open
        self._rebuild()

    def _adder(self, path: Path, shape: Shape) -> None:
        def making(change: Callable[..., Changes], *arguments: Any) -> Callable[[], None]:
            return partial(self.change, lambda data: change(data, *arguments))

        async def add_named(content: Any) -> None:
            taken = find(parse(self._desk.draft.text), path) or ()
            offered = hints.load_cases(self._data) if path == ("cases",) or len(path) == 2 else []
            if name := await ask_for_name([each for each in offered if each not in taken], taken):
                is_section = path == ("sections",)
                making(starters.new_section, name, content)() if is_section else self._set((*path, name), content)

        if path == ("loads",):
            menu_button("Add load", {name.replace("_", " "): making(starters.new_load, name) for name in load_types()})
        elif path == ("sections",):
            kinds = {"Thermally broken": starters.BROKEN, "One piece": starters.ONE_PIECE}
            menu_button("Add section", {words: partial(add_named, kind) for words, kind in kinds.items()})
        else:
            noun = {"histories": "history", "masses": "mass"}.get(str(path[-1]), str(path[-1]).removesuffix("s"))
            content = {} if shape_of(shape.item).form in _CONTAINERS else ""
            add = making(starters.appended, path, starters.starter(path[-1]))
            is_named = shape.form is Form.NAMED
            menu_button(
                f"Add {'case' if is_named and len(path) == 2 else noun}",
                partial(add_named, content) if is_named else add,
            )

    def _row(self, path: Path, shape: Shape, table: Shape, value: Any) -> None:
        key, is_own = str(path[-1]), table.form is not Form.TABLE or str(path[-1]) not in table.keys
        hint = hints.Hint(label=with_comment(key, value)) if is_own else hints.hint_for(table.name, key)
        shape = replace(shape, form=Form.TEXT) if table.name == "Project" else shape
        # A plate has units of its own, and knows no parameter.
        of_plate = "plate" in path[2:]
        may_slide = shape.takes_formulas and shape.form is Form.VALUE and path[0] != "parameters" and not of_plate
        unit = "" if of_plate else hints.unit_of(hint.dimension, self._data)
        unit = self._parameter_units.get(key, unit) if path[0] == "parameters" else unit
        field = Field(
            shape, hint, value, partial(self._type, path), unit,
            () if is_own else tuple(hints.suggestions(path, self._data)), key in table.required,
            partial(self._make_parameter, path) if may_slide else None,
        )  # fmt: skip
        with ui.element().classes("field") as box:
            built = build_field(field)
            if is_own:
                icon_button("close", f"Remove {key}", partial(self._set, path, None))
            if path[0] == "parameters" and isinstance(built, ui.input):
                add_slider(built, key)
            self.marks.add(path, box, built)

    def _make_parameter(self, path: Path) -> None:
        self.change(partial(starters.as_parameter, path=path))
        self._desk.keep(pane="Beam")
