import pytest

from tests.planning.portfolio.cases import FIRST, budgets, ended, picks, refused, solve, warned
from tests.support.assessments import graded_line, walk
from tests.support.grid import all_items, make_line
from tests.support.http import ok, unique

PLENTY = budgets(1e9, 1e9, 1e9, first=FIRST)
ECONOMICS = {"discount_rate": 0.05, "repair_cost_per_hour": 2000, "material_cost_per_failure": 9000}


def screen(api, lines, cost_per_hour=200_000):
    job = ended(
        api,
        "/v1/analyses/grid-screening",
        line_ids=[line["id"] for line in lines],
        plan_years=3,
        economics=ECONOMICS,
        consequences={"interruption_cost_per_hour": cost_per_hour},
    )
    return job["id"], ok(api.get(f"/v1/jobs/{job['id']}/result"))


@pytest.fixture(scope="module")
def grid(api):
    """The first has a pole of grade 5, and the last has nothing to be judged by."""
    graded = [graded_line(api, grades)[0] for grades in [(5, 2, 2), (4, 4, 3), (4, 1, 1)]]
    return [*graded, make_line(api)]


@pytest.fixture(scope="module")
def screening(api, grid):
    return screen(api, grid)


def test_with_money_enough_each_line_gets_the_screenings_best(api, grid, screening):
    id, found = screening
    result = solve(api, screening_job_id=id, limits=PLENTY, require_grade_5_removal=False)
    paying = [line for line in found["lines"] if line["best_alternative"]]
    assert len(paying) == 3
    assert picks(result) == {x["line_id"]: (x["best_alternative"], x["best_year"]) for x in paying}
    totals = found["totals"]
    assert (result["benefit"], result["cost"], result["hours"]) == pytest.approx(
        (totals["best_benefit"], totals["best_cost"], totals["best_crew_hours"])
    )
    assert [y["without_plan"] for y in result["risk"]] == pytest.approx(totals["risk_cost"][:3])
    assert warned(result)["grade_5_not_required"]["names"] == grid[0]["external_id"]
    assert warned(result)["lines_not_screened"]["names"] == grid[3]["external_id"]
    assert {each["rule"] for each in result["comparisons"]} == {"oldest_first", "worst_grade_first"}


def test_risk_falls_from_the_year_of_the_work_also_in_a_plan_that_starts_later(api, screening):
    id, found = screening
    limits = budgets(0, 1e9, first=FIRST + 1)
    result = solve(api, screening_job_id=id, limits=limits, safety_deadline_year=FIRST + 2)
    chosen = picks(result)
    done = [
        each
        for line in found["lines"]
        for each in line["alternatives"]
        if chosen[line["line_id"]] == (each["name"], FIRST + 2)
    ]
    assert len(done) == 3
    assert result["benefit"] == pytest.approx(sum(each["benefits"][2] for each in done))
    untouched = found["totals"]["risk_cost"]
    after = untouched[2] + sum(each["risk_added"][0] - each["risk_removed"][2] for each in done)
    assert [y["with_plan"] for y in result["risk"]] == pytest.approx([untouched[1], after])


def test_grade_5_is_removed_in_time_though_it_does_not_pay(api, grid):
    id, found = screen(api, grid[:1], cost_per_hour=0)
    cheapest = min(each["cost"] for each in found["lines"][0]["alternatives"])
    result = solve(api, screening_job_id=id, limits=budgets(cheapest, 1e9, first=FIRST))
    [work] = result["selected"]
    assert (work["name"], work["year"], work["mandatory"]) == ("replace grade 5", FIRST, "safety")
    assert work["benefit"] < 0

    body = {"screening_job_id": id, "limits": budgets(cheapest - 100, 1e9, first=FIRST)}
    [cause] = ended(api, **body)["error"]["errors"]
    assert cause["field"] == "limits[0].budget"
    assert cause["message"].startswith(f"In {FIRST} the budget of the whole grid")
    assert cause["message"].endswith("is 100 NOK short.")
    [work] = solve(api, **body, safety_deadline_year=FIRST + 1)["selected"]
    assert work["year"] == FIRST + 1


def test_the_screening_must_cover_the_years_in_the_plans_currency(api, screening):
    body = {"screening_job_id": screening[0], "limits": PLENTY}
    refused(api, "currency_mismatch", "screening_job_id", **body, currency="SEK")
    for first in (FIRST - 1, FIRST + 3):
        refused(
            api,
            "years_outside_screening",
            "limits",
            **body | {"limits": budgets(9, 9, first=first)},
        )
    longer = solve(api, **body | {"limits": budgets(*[1e9] * 4, first=FIRST)})
    assert warned(longer)["screening_years_unused"]["names"] == str(FIRST + 3)


@pytest.mark.slow
def test_ordered_work_of_a_decision_counts_and_grade_5_is_pointed_out(api, client_for):
    line, pylons = graded_line(api)
    url = f"/v1/assessments/{walk(api, line['id'])['id']}"
    body, seen = {"work_order": {"due_on": f"{FIRST + 1}-05-01"}}, api.get(url).headers["etag"]
    ok(client_for("approver").post(f"{url}/decisions", json=body, headers={"If-Match": seen}))
    result = solve(api, screening_job_id=screen(api, [line])[0], limits=PLENTY)
    assert picks(result) == {line["id"]: ("repair", FIRST + 1)}
    assert [row["cost"] for row in result["use"]] == [0, 60_000, 0]
    assert warned(result)["grade_5_on_committed_line"]["year"] == FIRST

    for pylon in pylons:
        gone = {"retired_at": f"{FIRST - 2}-12-01T10:00:00Z"}
        ok(api.post(f"/v1/pylons/{pylon['id']}/retire", json=gone))
    id, found = screen(api, [line])
    assert [each["line_id"] for each in found["skipped"]] == [line["id"]]
    assert solve(api, screening_job_id=id, limits=PLENTY)["cost"] == 60_000


def test_a_screening_older_than_finished_work_is_pointed_out(api):
    line, _ = graded_line(api)
    id, _ = screen(api, [line])
    job = ended(api, screening_job_id=id, limits=PLENTY)
    plan = ok(api.post("/v1/plans", json={"name": unique("plan"), "job_id": job["id"]}), 201)
    [item] = all_items(api, "/v1/plan-items", plan_id=plan["id"])
    ok(api.post(f"/v1/plan-items/{item['id']}/complete"))
    again = {"plan_id": plan["id"], "limits": PLENTY[1:]}
    assert "work_done_since_screening" in warned(solve(api, screening_job_id=id, **again))
    fresh = solve(api, screening_job_id=screen(api, [line])[0], **again)
    assert "work_done_since_screening" not in warned(fresh)
