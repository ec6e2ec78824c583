"""The JSON Schema of the model file, which lets an editor complete and check one."""

from __future__ import annotations

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from tbfem.model.document import Model


class _ForToml(GenerateJsonSchema):
    """TOML has no null, and a key's name is title enough."""

    def nullable_schema(self, schema: Any) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: Any) -> JsonSchemaValue:
        generated = super().default_schema(schema)
        return {key: value for key, value in generated.items() if key != "default" or value not in (None, [])}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def model_schema() -> dict[str, Any]:
    schema = Model.model_json_schema(schema_generator=_ForToml)
    for definition in schema["$defs"].values():
        keys = definition.get("properties", {})
        # Python fills in a load's type from its class, but a file has to state it.
        if "const" in keys.get("type", {}):
            definition["required"] = ["type", *definition.get("required", [])]
        for listed in (
            keys[key]
            for key in ("widths", "transoms", "braces", "serviceability", "strength", "ignore_layers")
            if key in keys
        ):
            listed["anyOf"] = [{"type": listed.pop("type"), "items": listed["items"]}, listed.pop("items")]
    return {"$schema": _ForToml.schema_dialect, **schema, "title": "tbfem model"}
