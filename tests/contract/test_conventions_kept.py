"""Conventions on the routes that keep them by code of their own."""

from tests.support.grid import make_line
from tests.support.http import ok, problem
from tests.support.transformers import make_transformer


def test_a_transformers_costs_honour_if_match(api, contract):
    url = f"/v1/transformers/{make_transformer(api)['id']}/costs"
    [body] = contract.examples("TransformerOwnCosts")
    seen = {"If-Match": api.get(url).headers["ETag"]}
    stored = api.put(url, json=body, headers=seen)
    assert (ok(stored)["version"], stored.headers["ETag"]) == (1, '"1"')
    problem(api.put(url, json=body, headers=seen), 412)
    problem(api.delete(url, headers=seen), 412)
    ok(api.delete(url, headers={"If-Match": stored.headers["ETag"]}), 204)


def test_the_ranking_filters_by_external_id(api):
    line, _ = make_line(api), make_line(api)
    found = ok(api.get("/v1/condition/ranking", params={"external_id": line["external_id"]}))
    assert [each["line_id"] for each in found["items"]] == [line["id"]]
