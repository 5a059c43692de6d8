from concurrent.futures import ThreadPoolExecutor

from tests.planning.plans.plans import Y, adopt, codes, items, order, patch, solve, three, work
from tests.support import ok, problem
from tests.support.grid import all_items, make_component, make_line


def on_lines(api):
    return three(**{id: {"line_id": make_line(api)["id"]} for id in "abc"})


def test_a_year_is_ordered_once_also_under_concurrent_calls(api, client_for):
    plan = adopt(api, solve(api, on_lines(api)))
    a, b, c = (items(api, plan)[id] for id in "abc")
    url = f"/v1/plans/{plan['id']}/work-orders"
    problem(client_for("reader").post(url, json={"year": Y}), 403)
    problem(api.post(url, json={"year": Y + 7}), 422, "unknown_year")
    problem(api.post(url, json={"year": Y, "district": "Nort"}), 422, "unknown_district")
    terms = {"contractor": "Crew"}
    with ThreadPoolExecutor(5) as pool:
        one = pool.submit(api.post, f"/v1/plan-items/{a['id']}/work-order", json=terms)
        years = list(pool.map(lambda _: order(api, plan, **terms), range(4)))
    assert sum(each["created"] for each in years) + (ok(one.result())["outcome"] == "created") == 2
    assert {each["created"] + each["existing"] for each in years} == {2}
    for item in (a, b):
        [made] = all_items(api, "/v1/work-orders", line_id=item["line_id"])
        assert (made["status"], made["due_on"]) == ("ordered", f"{Y}-12-31")
        assert (made["estimated_cost"], made["estimated_hours"]) == (item["cost"], item["hours"])
        assert made["origin"] == {"kind": "plan_item", "id": item["id"]}
    assert all_items(api, "/v1/work-orders", line_id=c["line_id"]) == []
    problem(patch(api, a, year=Y + 1), 409, "has_work_order")
    problem(api.post(f"/v1/plan-items/{a['id']}/complete"), 409, "has_work_order")


def test_progress_follows_the_work_orders(api):
    plan = adopt(api, solve(api, on_lines(api)))

    def progress(**query):
        return ok(api.get(f"/v1/plans/{plan['id']}/progress", params=query))

    def costs():
        year = progress()["years"][0]
        tallies = [year[name]["cost"] for name in ("planned", "not_ordered", "ordered", "done")]
        return (*tallies, year["actual_cost"], year["forecast_cost"])

    order(api, plan)
    assert costs() == (1000, 1000, 0, 0, 0, 1000)
    a, b = (items(api, plan)[id]["work_order_id"] for id in "ab")
    work(api, a, "order", contractor="Crew")
    work(api, b, "order", contractor="Crew")
    work(api, a, "complete", actual_cost=680)
    assert costs() == (1000, 0, 400, 600, 680, 1080)
    assert codes(progress()) == ["forecast_over_limit"]
    [late] = progress(as_of=f"{Y + 1}-01-01")["overdue"]
    assert (late["reason"], late["item"]["candidate_id"]) == ("order_overdue", "b")

    ok(api.patch(f"/v1/work-orders/{b}", json={"actual_cost": 50}))
    work(api, b, "cancel")
    assert costs() == (1000, 400, 0, 600, 730, 1130)
    again = order(api, plan)
    assert (again["created"], again["existing"]) == (1, 1)
    assert items(api, plan)["b"]["work_order_id"] not in (None, b)


def test_an_item_that_cannot_be_ordered_holds_back_no_other(api):
    pole, line = make_component(api), make_line(api)
    plan = adopt(api, solve(api, three(a={"component_id": pole["id"]})))
    wrong = {"name": "d", "line_id": line["id"], "year": Y, "cost": 1}
    wrong["tasks"] = [{"kind": "replace", "component_id": pole["id"]}]
    ok(api.post(f"/v1/plans/{plan['id']}/items", json=wrong), 201)
    answer = order(api, plan)
    assert {each["name"]: (each["outcome"], codes(each)) for each in answer["items"]} == {
        "a: renew": ("created", ["register_not_renewed"]),
        "b: renew": ("skipped", ["site_needed"]),
        "d": ("skipped", ["wrong_place"]),
    }
    assert codes(answer) == ["year_overloaded"]
    assert all_items(api, "/v1/work-orders", line_id=line["id"]) == []
    [made] = all_items(api, "/v1/work-orders", component_id=pole["id"])
    assert made["line_id"] == pole["line_id"]
    assert order(api, plan, site="Depot")["created"] == 1
