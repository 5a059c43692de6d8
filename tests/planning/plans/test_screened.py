import pytest

from tests.planning.plans.plans import Y, adopt, codes, items, order, solve, work
from tests.planning.portfolio.test_screened import ECONOMICS
from tests.renewal.proposals.prices import COSTS
from tests.support import finish, ok, problem
from tests.support.assessments import graded_line
from tests.support.grid import all_items, observation, upload


def test_a_screened_alternative_replaces_what_was_priced(api):
    line, pylons = graded_line(api, (2, 4, 5))
    body = {
        "line_ids": [line["id"]],
        "as_of": f"{Y - 2}-12-31",
        "first_year": Y,
        "plan_years": 1,
        "economics": {
            "discount_rate": 0.05,
            "repair_cost_per_hour": 1000,
            "material_cost_per_failure": 8000,
        },
    }
    screening = finish(api, ok(api.post("/v1/analyses/grid-screening", json=body), 202))["id"]
    problem(api.post("/v1/plans", json={"name": "No", "job_id": screening}), 422, "wrong_job_kind")
    lock = {"id": line["id"], "name": "replace grade 4 and worse", "year": Y}
    limits = [{"year": Y, "budget": 1e7}]
    plan = adopt(api, solve(api, [], limits, screening_job_id=screening, locked=[lock]))
    assert items(api, plan)[line["id"]]["deadline_on"] == f"{Y}-12-31"

    upload(api, observation(pylons[0], 5, f"{Y - 1}-01-01T00:00:00+01:00"))
    [made] = order(api, plan, contractor="Crew", due_on=f"{Y + 1}-06-01")["items"]
    told = [(each["code"], each["values"]) for each in made["warnings"]]
    assert told == [("grade_5_left", {"count": 1})]
    assert work(api, made["work_order_id"], "complete")["due_on"] == f"{Y}-12-31"
    poles = all_items(api, "/v1/components", line_id=line["id"])
    renewed = {pole["pylon_id"] for pole in poles if pole["replaces_id"]}
    assert renewed == {pylon["id"] for pylon in pylons[1:]}
    assert items(api, plan)[line["id"]]["status"] == "done"


@pytest.mark.slow
def test_an_order_tells_where_it_differs_from_what_was_priced(api):
    line, pylons = graded_line(api, (2, 4, 4))
    body = {"line_ids": [line["id"]], "plan_years": 1, "economics": ECONOMICS, "unit_costs": COSTS}
    screening = finish(api, ok(api.post("/v1/analyses/grid-screening", json=body), 202))["id"]
    lock = {"id": line["id"], "name": "replace grade 4 and worse", "year": Y}
    limits = [{"year": Y, "budget": 1e7}]
    plan = adopt(api, solve(api, [], limits, screening_job_id=screening, locked=[lock]))
    # It arrives after the screening, but was made before its day.
    upload(api, observation(pylons[0], 4, f"{Y - 2}-12-01T00:00:00+01:00"))
    [made] = order(api, plan, contractor="Crew")["items"]
    told = {each["code"]: each["values"] for each in made["warnings"]}
    assert told == {"default_materials": {}, "scope_differs": {"count": 3, "priced": 2}}

    first, *_ = all_items(api, f"/v1/work-orders/{made['work_order_id']}/tasks")
    work(api, made["work_order_id"], "complete", tasks=[{"id": first["id"]}])
    work(api, made["work_order_id"], "cancel")
    [again] = order(api, plan)["items"]
    assert "earlier_order" in codes(again)
    assert len(all_items(api, f"/v1/work-orders/{again['work_order_id']}/tasks")) == 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "taken"), [("renew", [0, 1, 2]), ("replace grade 4 and worse", [1])]
)
def test_a_later_order_after_upkeep_takes_what_the_condition_method_priced(api, name, taken):
    line, pylons = graded_line(api, (2, 4, 5))
    body = {"line_ids": [line["id"]], "as_of": f"{Y - 2}-12-31", "first_year": Y}
    screening = finish(api, ok(api.post("/v1/analyses/grid-screening", json=body), 202))["id"]
    terms = {
        "screening_job_id": screening,
        "locked": [{"id": line["id"], "name": name, "year": Y + 2}],
        "require_grade_5_removal": False,
    }
    plan = adopt(api, solve(api, [], [{"year": Y + n, "budget": 1e7} for n in range(3)], **terms))
    [worst] = all_items(api, "/v1/components", pylon_id=pylons[2]["id"])
    ok(api.post(f"/v1/components/{worst['id']}/replace", json={}))

    [made] = order(api, plan, Y + 2)["items"]
    tasks = all_items(api, f"/v1/work-orders/{made['work_order_id']}/tasks")
    poles = {p["pylon_id"]: p["id"] for p in all_items(api, "/v1/components", line_id=line["id"])}
    assert {task["component_id"] for task in tasks} == {poles[pylons[n]["id"]] for n in taken}
    assert ("replaced_since" in codes(made)) == (name != "renew")
