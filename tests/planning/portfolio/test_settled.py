"""Planning around signed decisions and around what a stored plan has committed."""

import pytest

from tests.planning.portfolio.cases import (
    FIRST,
    budgets,
    candidate,
    ended,
    option,
    picks,
    refused,
    solve,
    warned,
)
from tests.support.assessments import RENEW, graded_line, walk
from tests.support.grid import all_items, make_line
from tests.support.http import ok, unique

YEARS = range(FIRST, FIRST + 4)
PRICE = RENEW["investment"]


@pytest.fixture(scope="module")
def signed(api, client_for):
    """A line whose renewal is signed for the second year, and due in the third."""
    assessment = walk(api, graded_line(api, (2, 4, 4))[0]["id"])
    url = f"/v1/assessments/{assessment['id']}"
    terms = {"year": FIRST + 1, "deadline_on": f"{FIRST + 2}-06-30"}
    body = {"alternative": "renew", "reason": "The road moves.", "plan_item": terms}
    seen = {"If-Match": api.get(url).headers["etag"]}
    return ok(client_for("approver").post(f"{url}/decisions", json=body, headers=seen), 201)


def around(signed, *amounts, **more):
    own = candidate("signed", option(FIRST, 1, 500, "mend"), line_id=signed["line_id"])
    limits = budgets(*amounts, first=FIRST)
    return {"candidates": [own], "limits": limits, "include_signed_decisions": True} | more


@pytest.mark.slow
def test_signed_work_replaces_the_lines_options_and_keeps_its_year(api, signed):
    result = solve(api, **around(signed, *[PRICE] * 4))
    [work] = result["selected"]
    assert (work["name"], work["year"], work["cost"]) == ("renew", FIRST + 1, PRICE)
    assert (work["mandatory"], work["decision_id"]) == ("decision", signed["id"])
    assert work["plan_item_id"] == signed["plan_item_id"]
    assert "commitments_without_benefit" in warned(result)
    ignored = solve(api, **around(signed, PRICE, include_signed_decisions=False))
    assert picks(ignored) == {"signed": ("mend", FIRST)}


def test_signed_work_gives_way_up_to_its_deadline_and_no_further(api, signed):
    body = around(signed, 0, PRICE, PRICE, PRICE)
    body["candidates"].append(candidate("urgent", option(FIRST + 1, PRICE, 7)))
    assert picks(solve(api, **body)) == {
        "urgent": ("renew", FIRST + 1),
        "signed": ("renew", FIRST + 2),
    }
    job = ended(api, **around(signed, 0, 0, 0, PRICE))
    assert job["error"]["code"] == "mandatory_work_does_not_fit"
    assert "2,000,000 NOK short" in job["error"]["detail"]


def test_a_deferral_is_blocked_by_where_signed_work_finally_stands(api, signed):
    body = around(signed, *[PRICE] * 3)
    body["candidates"] += [candidate(str(y), option(y, 2 * PRICE, 7)) for y in YEARS[:3]]
    short = {d["year"]: d["blocked_by"][0]["shortfall"] for d in solve(api, **body)["deferred"]}
    assert short == {FIRST: PRICE, FIRST + 1: 2 * PRICE, FIRST + 2: PRICE}


def test_signed_work_is_neither_excluded_nor_converted(api, signed):
    body = around(signed, PRICE, PRICE)
    refused(api, "contradictory_rules", "excluded[0]", **body, excluded=[{"id": "signed"}])
    refused(api, "currency_mismatch", "include_signed_decisions", **body, currency="SEK")


def test_next_years_plan_is_made_around_what_is_committed(api):
    def offers(years, **benefits):
        return [
            candidate(id, *(option(y, 10, worth - y + FIRST) for y in years), line_id=lines[id])
            for id, worth in benefits.items()
        ]

    def staircase(years):
        """Each of these is best in a year of its own."""
        every = offers(years, done=50, ordered=50, locked=50, free=50)
        for each, year in zip(every, YEARS, strict=True):
            each["options"] = [o for o in each["options"] if o["year"] >= year]
        return every

    lines = {id: make_line(api)["id"] for id in ("done", "ordered", "locked", "free", "new")}
    job = ended(api, candidates=staircase(YEARS), limits=budgets(10, 10, 10, 10, first=FIRST))
    plan = ok(api.post("/v1/plans", json={"name": unique("plan"), "job_id": job["id"]}), 201)
    items = {
        x["candidate_id"]: x["id"] for x in all_items(api, "/v1/plan-items", plan_id=plan["id"])
    }
    ok(api.post(f"/v1/plan-items/{items['done']}/complete"))
    ok(api.post(f"/v1/plan-items/{items['ordered']}/work-order", json={"contractor": "North"}))
    ok(api.patch(f"/v1/plan-items/{items['locked']}", json={"locked": True}))

    later = range(FIRST + 1, FIRST + 5)
    body = {"candidates": offers(later, locked=70, free=50, new=900), "plan_id": plan["id"]}
    body["candidates"][2]["options"].pop()
    result = solve(api, **body, limits=budgets(10, 10, 10, 10, first=FIRST + 1))
    assert [(s["id"], s["year"], s["benefit"], s["plan_item_id"]) for s in result["selected"]] == [
        ("ordered", FIRST + 1, 0, items["ordered"]),
        ("locked", FIRST + 2, 68, items["locked"]),
        ("new", FIRST + 3, 897, None),
        ("free", FIRST + 4, 46, None),
    ]
    assert [row["mandatory_cost"] for row in result["use"]] == [10, 10, 0, 0]

    cut = ended(api, **body, limits=budgets(10, 4, 10, 10, first=FIRST + 1))
    assert [cause["field"] for cause in cut["error"]["errors"]] == ["limits[1].budget"]
