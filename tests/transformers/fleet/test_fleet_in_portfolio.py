import pytest

from tests.planning.plans.plans import adopt, items, order, work
from tests.planning.portfolio.cases import ended, picks, refused, solve, warned
from tests.renewal.screening.cases import ECONOMICS, PER_HOUR, poles
from tests.support.grid import all_items
from tests.support.http import ok, unique
from tests.support.reports import Reported, text
from tests.transformers.fleet.fleet import (
    AS_OF,
    HOT,
    PATH,
    Y,
    body,
    by_label,
    codes,
    estimate,
    measures,
    set_costs,
    unit,
)

FOOTING = {name: ECONOMICS[name] for name in ("horizon_years", "discount_rate", "inflation")}
FIELD = "transformer_ranking_job_id"


@pytest.fixture(scope="module")
def screening(api):
    line = poles(api, [4, 4])
    request = {"line_ids": [line["id"]], "as_of": AS_OF, "first_year": Y, "economics": ECONOMICS}
    return Reported(api, "grid-screening", request | {"consequences": PER_HOUR})


def test_a_transformer_displaces_a_line(api, screening):
    [line] = screening.result["lines"]
    best = max(line["alternatives"], key=lambda each: each["benefits"][0])
    district = unique("district")
    id = unit(api, district, "T1", oil=3)
    set_costs(api, id, measure_costs={"regenerate": best["cost"]})
    ranking = Reported(api, "transformer-ranking", body(district, **FOOTING))
    regenerate = measures(ranking.result["transformers"][0])["regenerate"]
    assert regenerate["benefits"][0] > best["benefits"][0] > 0

    lines = {"screening_job_id": screening.id, "limits": [{"year": Y, "budget": best["cost"]}]}
    assert picks(solve(api, **lines)) == {line["line_id"]: (best["name"], Y)}
    both = Reported(api, "portfolio", lines | {FIELD: ranking.id, "budget_factors": [2]})
    assert picks(both.result) == {id: ("regenerate", Y)}
    assert both.result["benefit"] == regenerate["benefits"][0]
    assert both.result["hours"] == regenerate["crew_hours"]
    assert both.result["deferred"][0]["id"] == line["line_id"]
    twice = both.result["budget_curve"][-1]["benefit"]
    assert twice == pytest.approx(regenerate["benefits"][0] + best["benefits"][0])
    [risk] = both.result["risk"]
    untouched = line["risk_cost"][0] + ranking.result["totals"]["risk_cost"][0]
    assert risk["without_plan"] == pytest.approx(untouched)
    assert line["risk_cost"][0] <= risk["with_plan"] < untouched
    page = text(both.page("nb"))
    assert "Regenerer oljen" in page
    assert "er eksempler" in page


@pytest.mark.parametrize(
    "other", [{"first_year": Y - 1}, {"horizon_years": 30}, {"discount_rate": 0}, {"inflation": 0}]
)
def test_benefits_reckoned_otherwise_are_refused(api, screening, other):
    district = unique("district")
    unit(api, district, "T1")
    ranking = ended(api, PATH, **body(district, **FOOTING | other))["id"]
    sources = {"screening_job_id": screening.id, FIELD: ranking}
    detail = refused(api, "different_footing", FIELD, limits=[{"year": Y, "budget": 1}], **sources)
    [(name, value)] = other.items()
    assert f"it has {name} {value}," in detail


def test_what_the_plan_cannot_know_is_told(api, screening):
    district = unique("district")
    unit(api, district, "gassing", ppm=HOT)
    gone, treated = unit(api, district, "gone", oil=4), unit(api, district, "treated", oil=3)
    request = body(district, **FOOTING, as_of=f"{Y - 2}-04-01", plan_years=1)
    sources = {FIELD: ended(api, PATH, **request)["id"], "screening_job_id": screening.id}
    ok(api.post(f"/v1/transformers/{gone}/retire"))
    done = {"transformer_id": treated, "kind": "oil_regeneration", "done_on": AS_OF}
    ok(api.post("/v1/transformer-measures", json=done), 201)
    result = solve(api, limits=[{"year": Y + n, "budget": 1e8} for n in (0, 1)], **sources)
    told = warned(result)
    assert told["transformers_not_assessed"]["names"] == "gassing"
    assert told["transformers_retired"]["names"] == "gone"
    assert told["work_done_since_ranking"]["names"] == "treated"
    assert told["ranking_years_unused"]["names"] == str(Y + 1)
    assert told["sources_of_different_days"] == {"early": f"{Y - 2}-04-01", "late": AS_OF}
    assert gone not in picks(result)

    late = [{"year": Y + 1, "budget": 1}]
    refused(api, "years_outside_ranking", "limits", limits=late, **sources)
    refused(api, "wrong_job_kind", FIELD, limits=late, **{FIELD: screening.id})


def test_from_ranking_to_work_orders_and_back(api):
    district = unique("district")
    old, sour = unit(api, district, "old"), unit(api, district, "sour", oil=3)
    estimate(api, old, "insulation_ageing", 2, 1)
    set_costs(api, old)
    ranking = Reported(api, "transformer-ranking", body(district))
    limits = [{"year": Y, "district": district, "budget": 1e7}]
    plan = adopt(api, ended(api, limits=limits, budget_factors=[], **{FIELD: ranking.id})["id"])
    planned = items(api, plan)
    assert {id: (i["component_id"], i["alternative"], i["cost"]) for id, i in planned.items()} == {
        old: (old, "replace", 3e6),
        sour: (sour, "regenerate", 150e3),
    }

    orders = {each["item_id"]: each for each in order(api, plan, contractor="Crew")["items"]}
    for id, kind, told in ((old, "replace", []), (sour, "other", ["log_the_measure"])):
        made = orders[planned[id]["id"]]
        assert list(codes(made["warnings"])) == told
        [task] = all_items(api, f"/v1/work-orders/{made['work_order_id']}/tasks")
        assert (task["kind"], task["component_id"]) == (kind, id)
        done = work(api, made["work_order_id"], "complete")
        assert done["site"] == ok(api.get(f"/v1/transformers/{id}"))["site"]
    assert {each["status"] for each in items(api, plan).values()} == {"done"}
    new = by_label(Reported(api, "transformer-ranking", {"district": district}).result)["old"]
    assert ok(api.get(f"/v1/transformers/{new['transformer_id']}"))["replaces_id"] == old
    assert (new["age_years"], new["last_sampled_on"], new["best_measure"]) == (0, None, None)
