"""Finds what would break a program written against an earlier OpenAPI file.

A request that was valid must stay valid and mean the same. An answer must keep every field, with
its type. It may gain fields, values of an enumeration and kinds of object.
"""

import json

METHODS = {"get", "put", "post", "patch", "delete", "head", "options"}
LOWER_BOUNDS = ("minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties")
UPPER_BOUNDS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties")
# Whether a change in one of these admits more or less is not worked out, so any change counts.
OTHER_RULES = ("pattern", "format", "multipleOf", "uniqueItems", "not", "allOf", "if", "contains")


def breaks(old, new):
    """One line for each break; none if `new` only adds."""
    sent, answered = _Schemas(old, new, sent=True), _Schemas(old, new, sent=False)
    found, now = [], _operations(new)
    for name, was in _operations(old).items():
        faults = _operation(was, now[name], sent, answered) if name in now else ["is gone"]
        found += [f"{name}: {fault}" for fault in faults]
    return found


def _operations(contract):
    return {
        f"{method.upper()} {path}": {"security": contract.get("security", [])} | operation
        for section in ("paths", "webhooks")
        for path, item in contract.get(section, {}).items()
        for method, operation in item.items()
        if method in METHODS
    }


def _operation(old, new, sent, answered):
    if old.get("operationId") != new.get("operationId"):
        yield "has another operation id"
    if new["security"] and any(way not in new["security"] for way in old["security"] or [{}]):
        yield "asks for other credentials"
    for role in set(old.get("x-roles", [])) - set(new.get("x-roles", [])):
        yield f"is closed to the role {role}"
    yield from sent.compare(_parameters(old), _parameters(new), "parameters")

    was, now = old.get("requestBody", {}), new.get("requestBody", {})
    if now.get("required") and not was.get("required"):
        yield "now requires a body"
    yield from _content(was, now, sent, "body")

    for status, was in old["responses"].items():
        if (now := new["responses"].get(status)) is not None:
            yield from _content(was, now, answered, status)
            for header in was.get("headers", {}).keys() - now.get("headers", {}).keys():
                yield f"{status} lost the header {header}"
        elif status.startswith("2"):
            yield f"no longer answers {status}"


def _parameters(operation):
    """As the schema of one object."""
    named = {}
    for each in operation.get("parameters", []):
        name = each["name"].lower() if each["in"] == "header" else each["name"]
        named[f"{name} in {each['in']}"] = each
    return {
        "properties": {name: each.get("schema", {}) for name, each in named.items()},
        "required": [name for name, each in named.items() if each.get("required")],
    }


def _content(old, new, schemas, at):
    for media, was in old.get("content", {}).items():
        if (now := new.get("content", {}).get(media)) is None:
            yield f"{at} lost {media}"
        else:
            yield from schemas.compare(was.get("schema", {}), now.get("schema", {}), at)


class _Schemas:
    """Compares the schemas of what a client sends, or else of what it is answered."""

    def __init__(self, old, new, *, sent):
        self.old, self.new, self.sent = old, new, sent
        self.known = {}

    def compare(self, old, new, at):
        key = json.dumps([old, new])
        if key not in self.known:
            self.known[key] = []  # A schema may contain itself.
            self.known[key] = list(self._unions(old, new))
        return [at + fault for fault in self.known[key]]

    def _unions(self, old, new):
        if self.sent and "default" in old and old["default"] != new.get("default"):
            yield " has another default"
        were, are = _variants(self.old, old), _variants(self.new, new)
        for was in were:
            alike = [now for now in are if self._fits(was, now)]
            # One of the same title is the successor, though another might happen to fit.
            named = [now for now in alike if "title" in was and now.get("title") == was["title"]]
            if alike:
                yield from min((list(self._one(was, now)) for now in named or alike), key=len)
            elif self.sent:
                yield f" no longer takes {was.get('type', 'anything')}"
        if not self.sent:
            for now in are:
                if not any(self._fits(was, now) for was in were):
                    yield f" may now be {now.get('type', 'anything')}"

    def _fits(self, old, new):
        wide, narrow = (new, old) if self.sent else (old, new)
        types = wide.get("type"), narrow.get("type")
        return types[0] in (None, types[1]) or types == ("number", "integer")

    def _one(self, old, new):
        was, now = _values(old), _values(new)
        if was is not None and now is not None:
            yield from (f" lost the value {value!r}" for value in was if value not in now)
        if self.sent:
            yield from _narrowed(old, new)
        elif "format" in old and old["format"] != new.get("format"):
            yield " has another format"

        for name, schema in old.get("properties", {}).items():
            if name in new.get("properties", {}):
                yield from self.compare(schema, new["properties"][name], f".{name}")
            else:
                yield f".{name} is gone"
        was, now = set(old.get("required", [])), set(new.get("required", []))
        if self.sent:
            yield from (f".{name} is now required" for name in sorted(now - was))
        else:
            kept = (was - now) & new.get("properties", {}).keys()
            yield from (f".{name} may now be absent" for name in sorted(kept))

        for key in ("items", "additionalProperties", "propertyNames"):
            was, now = old.get(key, {}), new.get(key, {})
            if now is False and was is not False and self.sent:
                yield f" no longer takes {key}"
            elif was is not False and now is not False:
                yield from self.compare(_schema(was), _schema(now), "[]")
        was, now = old.get("prefixItems", []), new.get("prefixItems", [])
        if len(was) != len(now):
            yield " has another length"
        for number, pair in enumerate(zip(was, now, strict=False)):
            yield from self.compare(*pair, f"[{number}]")
        was, now = old.get("patternProperties", {}), new.get("patternProperties", {})
        for pattern, schema in was.items():
            if pattern in now:
                yield from self.compare(schema, now[pattern], "[]")
            else:
                yield " has other keys"


def _narrowed(old, new):
    if _values(old) is None and _values(new) is not None:
        yield " now takes only listed values"
    for keys, sign in ((LOWER_BOUNDS, 1), (UPPER_BOUNDS, -1)):
        for key in new.keys() & keys:
            # An inclusive bound is no tighter than an exclusive one at the same number.
            was = old.get(key, old.get(f"exclusive{key.title()}"))
            if was is None or sign * new[key] > sign * was:
                yield f" has a tighter {key}"
    for key in OTHER_RULES:
        if key in new and new[key] != old.get(key):
            yield f" has another {key}"


def _schema(given):
    return {} if given is True else given


def _values(schema):
    return [schema["const"]] if "const" in schema else schema.get("enum")


def _variants(contract, schema):
    """The plain schemas that `schema` is a union of, with references followed."""
    for key in ("$ref", "anyOf", "oneOf"):
        if key in schema:
            parts = schema[key]
            if key == "$ref":
                parts = [contract["components"]["schemas"][parts.rpartition("/")[2]]]
            beside = {name: rule for name, rule in schema.items() if name not in (key, "title")}
            return [each for part in parts for each in _variants(contract, part | beside)]
    if isinstance(schema.get("type"), list):
        return [schema | {"type": each} for each in schema["type"]]
    return [schema]
