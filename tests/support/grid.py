"""Small pieces of register, made through the API."""

import uuid

from tests.support.http import ok, unique


def make_line(api, **fields):
    return ok(api.post("/v1/lines", json={"external_id": unique("line")} | fields), 201)


def make_pylon(api, line=None, **fields):
    line = line or make_line(api)
    body = {"line_id": line["id"], "external_id": unique("pylon")} | fields
    return ok(api.post("/v1/pylons", json=body), 201)


def make_component(api, pylon=None, **fields):
    pylon = pylon or make_pylon(api)
    body = {"pylon_id": pylon["id"], "kind": "pole", "material": "creosote", "installed_year": 1960}
    return ok(api.post("/v1/components", json=body | fields), 201)


def observation(pylon, grade, observed_at="2020-06-01T10:00:00+02:00", **fields):
    item = {"id": str(uuid.uuid4()), "checkpoint": "pole", "observed_at": observed_at}
    return item | ({"pylon_id": pylon["id"]} if pylon else {}) | {"grade": grade} | fields


def upload(api, *items):
    """The status of each item."""
    results = ok(api.post("/v1/observations", json={"observations": list(items)}), 200)["results"]
    return [result["status"] for result in results]


def condition(api, line_id, **query):
    return ok(api.get(f"/v1/lines/{line_id}/condition", params=query))


def all_items(api, path, **query):
    """Every item of a list, page by page."""
    items, cursor = [], {}
    while True:
        page = ok(api.get(path, params=query | cursor))
        items += page["items"]
        if page["next_cursor"] is None:
            return items
        cursor = {"cursor": page["next_cursor"]}
