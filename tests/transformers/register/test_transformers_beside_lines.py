"""A transformer has no line, and most of the service is about lines."""

import pytest

from tests.renewal.screening.cases import ECONOMICS
from tests.support.grid import all_items, make_component, make_line, make_pylon, observation, upload
from tests.support.http import ok, run_analysis, unique
from tests.support.transformers import make_transformer


@pytest.mark.slow
def test_a_transformer_changes_nothing_about_the_lines_that_it_feeds(api):
    site = unique("site")
    line = make_line(api, substation=site, district=site, length_km=1, installed_year=1960)
    pylon = make_pylon(api, line)
    make_component(api, pylon)
    upload(api, observation(pylon, 5))

    screening = {"line_ids": [line["id"]], "economics": ECONOMICS}

    def seen():
        return [
            ok(api.get("/v1/register/statistics", params={"line_id": line["id"]})),
            ok(api.get(f"/v1/lines/{line['id']}/condition"))["checkpoints"],
            ok(api.get("/v1/assessment-candidates", params={"district": site}))["items"],
            run_analysis(api, "grid-screening", screening)["lines"],
        ]

    before = seen()
    assert all(before)
    unit = make_transformer(api, site=site, district=site)
    ok(
        api.post(
            "/v1/faults", json={"component_id": unit["id"], "occurred_at": "2020-06-01T10:00:00Z"}
        )
    )
    ok(api.post("/v1/deviations", json={"component_id": unit["id"], "description": "Leak"}))
    assert seen() == before
    for path in ("condition/ranking", "assessment-candidates", "due-lines"):
        listed = ok(api.get(f"/v1/{path}", params={"limit": 5}))["items"]
        assert all(item["line_id"] for item in listed)


def test_a_cohort_set_finds_a_transformer_by_its_own_district(api):
    district = unique("district")
    make_transformer(api, district=district)
    make_transformer(api, district=unique("district"))
    cohort = {"name": "All", "unit": "piece", "rules": [{"kinds": ["power_transformer"]}]}
    body = {"name": district, "scope": {"districts": [district]}, "cohorts": [cohort]}
    id = ok(api.post("/v1/cohort-sets", json=body))["id"]
    assert ok(api.get(f"/v1/cohort-sets/{id}/stock"))["cohorts"][0]["count"] == 1


def test_a_work_order_replaces_a_transformer(api):
    old = make_transformer(api, district="North", design={"role": "grid", "paper": "kraft"})
    body = {"title": "New unit", "site": old["site"], "contractor": "Crew", "due_on": "2199-01-01"}
    tasks = [{"kind": "replace", "component_id": old["id"]}]
    order = ok(api.post("/v1/work-orders", json=body | {"tasks": tasks}))
    for step in ("order", "complete"):
        ok(api.post(f"/v1/work-orders/{order['id']}/{step}", json={}))
    [new] = all_items(api, "/v1/transformers", site=old["site"])
    assert (new["replaces_id"], new["district"]) == (old["id"], "North")
    assert (new["design"]["role"], new["design"]["paper"]) == ("grid", None)
