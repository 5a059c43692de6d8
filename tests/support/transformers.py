"""Power transformers and their logs, made through the API."""

from tests.support.http import ok, unique


def make_transformer(api, **fields):
    body = {"external_id": unique("T"), "site": unique("site"), "installed_year": 1975}
    return ok(api.post("/v1/transformers", json=body | fields), 201)


def log_event(api, transformer, kind, day, **fields):
    body = {"transformer_id": transformer["id"], "kind": kind, "occurred_on": day}
    return ok(api.post("/v1/transformer-events", json=body | fields), 201)


def log_measure(api, transformer, kind, day, **fields):
    body = {"transformer_id": transformer["id"], "kind": kind, "done_on": day}
    return ok(api.post("/v1/transformer-measures", json=body | fields), 201)
