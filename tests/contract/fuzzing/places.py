"""Walking the contract's schemas: every place in a request, and a plain value for each."""

import copy
import re

_PLAIN_FORMATS = {
    "uuid": "00000000-0000-4000-8000-000000000000",
    "date": "2024-06-01",
    "date-time": "2024-06-01T10:00:00Z",
}
_DEEPEST = 9


class Shapes:
    def __init__(self, contract):
        self._schemas = contract["components"]["schemas"]

    def options(self, schema):
        """The forms that a value may take, other than null."""
        if not isinstance(schema, dict):
            return [{}] if schema else []
        if "$ref" in schema:
            return self.options(self._schemas[schema["$ref"].rpartition("/")[2]])
        if several := schema.get("anyOf") or schema.get("oneOf"):
            return [option for each in several for option in self.options(each)]
        return [] if schema.get("type") == "null" else [schema]

    def plain(self, schema):
        """The schema's example, or else a small value that fits it."""
        for each in (schema, form := next(iter(self.options(schema)), {})):
            if each.get("examples"):
                return copy.deepcopy(each["examples"][0])
        if "const" in form or "enum" in form:
            return form["const"] if "const" in form else form["enum"][0]
        match form.get("type"):
            case "object":
                return {n: self.plain(form["properties"][n]) for n in form.get("required", [])}
            case "array":
                items = form.get("prefixItems") or [form["items"]] * form.get("minItems", 1)
                return [self.plain(item) for item in items]
            case "number" | "integer":
                low = max(1, form.get("minimum", 1), form.get("exclusiveMinimum", 0) + 1)
                high = form.get("maximum", form.get("exclusiveMaximum", 2 * low) / 2)
                return min(low, high)
            case "boolean":
                return True
        return _PLAIN_FORMATS.get(form.get("format"), "pole")

    def places(self, schema, value, steps=()):
        """Each (steps, form, put): `put(x)` is `value` with `x` at that place.

        Fields that `value` lacks are reached too, with plain values around them.
        """
        for form in self.options(schema):
            yield steps, form, lambda inner: inner
            if len(steps) == _DEEPEST or form.get("type") not in ("object", "array"):
                continue
            outer = value if _fits(form, value) else self.plain(form)
            for step, inner_schema in _inside(form, outer):
                had = outer.get(step) if isinstance(outer, dict) else next(iter(outer[step:]), None)
                for found, leaf, put in self.places(inner_schema, had, (*steps, step)):
                    yield found, leaf, lambda x, o=outer, s=step, p=put: _with(o, s, p(x))


def _fits(form, value):
    if form["type"] == "array":
        return isinstance(value, list)
    fields = form.get("properties")
    return isinstance(value, dict) and (
        not fields or all(n in fields and fields[n].get("const", v) == v for n, v in value.items())
    )


def _inside(form, value):
    if form["type"] == "array":
        return list(enumerate(form.get("prefixItems") or [form.get("items", {})]))
    if "properties" in form:
        return form["properties"].items()
    patterns = list(form.get("patternProperties", {}).values())
    key = next(iter(value or form.get("propertyNames", {}).get("enum") or ["pole"]))
    return [(key, patterns[0] if patterns else form.get("additionalProperties", {}))]


def _with(outer, step, inner):
    if isinstance(outer, dict):
        return outer | {step: inner}
    return [*outer[:step], inner, *outer[step + 1 :]]


def path_names(path):
    return re.findall(r"\{(\w+)\}", path)
