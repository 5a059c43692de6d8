"""A valid request for each operation, and that request spoilt in one place at a time."""

import uuid
from dataclasses import replace

from tests.contract.fuzzing import awkward
from tests.contract.fuzzing.probe import Call
from tests.contract.fuzzing.world import picture

_TABLE = b"line;pylon;kind;material;installed_year\nL1;1;pole;creosote;1961\n"


def _parameters(operation, where):
    return [p for p in operation.definition.raw.get("parameters", []) if p["in"] == where]


def _media(operation):
    return operation.definition.raw.get("requestBody", {}).get("content", {})


def valid(operation, shapes, world):
    """The operation's example, about records that exist."""
    path = operation.path
    required = [p for p in _parameters(operation, "query") if p.get("required")]
    query = {p["name"]: p.get("example", shapes.plain(p["schema"])) for p in required}
    call = Call(world.path_values(operation.method.upper(), path), world.real(query, path))
    if path.endswith("/decisions") and call.path:
        record = world.api.get(path.removesuffix("/decisions").format_map(call.path))
        call = call.but("headers", "If-Match", record.headers.get("etag", "*"))
    if media := _media(operation).get("application/json"):
        named = [example["value"] for example in media.get("examples", {}).values()]
        body = media.get("example", named[0] if named else shapes.plain(media["schema"]))
        if "/parameters/" in path or "publications" in path:
            body = body | {"name": "fuzzed"}  # The analyses go on using `default`.
        return replace(call, body=world.real(body, path))
    if _media(operation):
        return replace(call, body=picture() if "photo" in path else _TABLE)
    return call


def unused(body, random, keep_items):
    """The body with new values where a second record may not repeat those of the first."""
    if not isinstance(body, dict):
        return body
    new = {name: f"n{random.getrandbits(48)}" for name in ("external_id", "code") if name in body}
    if "observations" in body and not keep_items:
        fresh = {"id": str(uuid.UUID(int=random.getrandbits(128), version=4))}
        new["observations"] = [body["observations"][0] | fresh]
    return body | new


def spoilings(operation, call, shapes, cursor):
    """Two lists of (part, where, value, put): values at the schema's edge, and beyond it."""
    edge, beyond = [], []
    if media := _media(operation).get("application/json"):
        for steps, form, put in shapes.places(media["schema"], call.body):
            edge += [("body", steps, value, put) for value in awkward.at_the_edge(form)]
            beyond += [("body", steps, value, put) for value in awkward.NEVER_VALID]
    for part in ("path", "query"):
        for parameter in _parameters(operation, part):
            name = parameter["name"]
            if name == "wait":
                continue
            for _, form, put in shapes.places(parameter["schema"], None):
                values = awkward.cursors(cursor) if name == "cursor" else awkward.at_the_edge(form)
                edge += [(part, name, put(v), None) for v in values if part == "query" or v != ""]
            beyond += [(part, name, value, None) for value in awkward.IN_ADDRESS]
    for parameter in _parameters(operation, "header"):
        beyond += [("headers", parameter["name"], value, None) for value in awkward.IN_HEADER]
    return edge, beyond
