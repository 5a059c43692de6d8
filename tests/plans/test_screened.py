from tests.plans.plans import Y, adopt, items, order, solve, work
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
