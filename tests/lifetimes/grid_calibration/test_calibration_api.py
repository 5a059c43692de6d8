"""`analyses/grid-calibration` as a company uses it."""

import pytest

from tests.lifetimes.grid_calibration import simulated as truth
from tests.reliability.fault_rates.test_from_register import line_with_pole
from tests.support import small_grid
from tests.support.grid import all_items, make_component, make_line, make_pylon
from tests.support.http import finish, ok, problem, run_analysis, unique
from tests.support.reports import MARKUP, Reported, formulas, records, rows, section, text
from tests.support.waiting import eventually

NAME, ROUTE = "grid-calibration", "/v1/analyses/grid-calibration"


def told(result):
    return {each["code"]: each["values"] for each in result["warnings"]}


def lives(models, kind):
    [own] = [each for each in models["kinds"] if each["kind"] == kind]
    return {each["material"]: each["life_years"] for each in own["materials"]}


def published(api, name):
    return api.get(f"/v1/parameters/condition-models/{name}")


def lead(page):
    return text(page.find(".//main/p"))


def test_a_company_learns_what_the_coast_does_and_publishes_it(new_stack):
    api, company = new_stack().client(), truth.simulate(4, lines=60, pylons=25, coast=True)
    truth.store(api, company)
    body = {"as_of": "2025-12-31", "group_by": ["coast", "maker"], "publish_as": "default"}
    first = Reported(api, NAME, body)

    result, models = first.result, first.result["models"]
    assert (result["verdict"], told(result)) == (
        "passed",
        {"attribute_not_found": {"attribute": "maker"}},
    )
    assert models["calibration"]["grades"] == sum(len(part.grades) for part in company.parts)
    for (kind, material), life in truth.LIVES.items():
        [groups] = [each["groups"] for each in models["kinds"] if each["kind"] == kind]
        factors = {each["value"]: each["factor"] for each in groups}
        assert factors["true"] / factors["false"] == pytest.approx(truth.COAST, abs=0.08)
        assert lives(models, kind)[material] * factors["false"] == pytest.approx(life, rel=0.1)
    assert result["published"] == {"kind": "condition-models", "name": "default", "version": 2}
    assert ok(published(api, "default"))["content"] == models

    assert lead(first.page()).startswith("The models can be trusted.")
    assert lead(first.page("nb")).startswith("Modellene er til å stole på.")
    assert len(rows(section(first.page(), "Predicted and observed"))) == 8
    assert len(records(first.workbook()["Checks"])) == len(result["checks"])

    again = run_analysis(api, NAME, body)
    assert (again["models"], again["published"]["version"]) == (models, 3)

    refused = finish(api, ok(api.post(ROUTE, json={"group_by": ["number"]}), 202))
    assert refused["error"]["code"] == "too_many_groups"


def test_with_no_data_at_all_the_prior_stands(new_stack):
    api = new_stack().client()
    shipped, empty = ok(published(api, "default"))["content"], Reported(api, NAME, {})

    result = empty.result
    assert (result["verdict"], result["checks"], told(result)) == (
        "unchecked",
        [],
        {"no_lines": {}},
    )
    assert {row["prior_share"] for row in result["figures"]} == {1}
    assert [r["value"] for r in result["figures"]] == pytest.approx(
        [r["prior"] for r in result["figures"]]
    )
    assert lives(result["models"], "pole") == lives(shipped, "pole")
    assert (result["published"], ok(published(api, "default"))["version"]) == (None, 1)
    assert lead(empty.page()).startswith("There is too little data")
    assert records(empty.workbook()["Warnings"])[0]["code"] == "no_lines"


def test_a_cancelled_or_killed_job_publishes_nothing_twice(new_stack):
    env = {"GRIDLIFE_JOB_HEARTBEAT_SECONDS": 0.2, "GRIDLIFE_JOB_LEASE_SECONDS": 3}
    stack = new_stack(env=env)
    api = stack.client()
    truth.store(api, truth.simulate(5, lines=10, pylons=10))

    def under_way():
        job = ok(api.post(ROUTE, json={"publish_as": "own"}), 202)
        eventually(lambda: ok(api.get(f"/v1/jobs/{job['id']}"))["status"] == "running")
        return job

    ok(api.post(f"/v1/jobs/{under_way()['id']}/cancel"))
    job = under_way()
    stack.workers[0].kill()
    problem(published(api, "own"), 404)
    stack.start_worker()
    assert finish(api, job)["status"] == "succeeded"
    assert ok(published(api, "own"))["version"] == 1
    problem(api.post(f"/v1/jobs/{job['id']}/rerun"), 409)


def test_a_small_company_with_one_survey_gets_an_answer_and_its_network_uses_it(new_stack):
    api = new_stack().client()
    small_grid.load(api)
    lines = all_items(api, "/v1/lines")
    network = {"sources": [], "branches": [], "loads": []}
    for line in lines:
        name, branch = line["external_id"], {"kind": "bare_overhead", "line_id": line["id"]}
        ends = {"id": name, "from_node": f"S{name}", "to_node": name}
        network["sources"].append(f"S{name}")
        network["branches"].append(ends | branch | {"length_km": line["length_km"]})
        network["loads"].append({"node": name, "customers": 1, "average_mw": 1})

    def reliability(**wear):
        return run_analysis(api, "network-reliability", {"network": network, "register_wear": wear})

    before = reliability()
    result = run_analysis(api, NAME, {"publish_as": "default"})

    made = result["models"]["calibration"]
    assert (made["lines"], made["wear_faults"], made["other_faults"]) == (25, 3, 19)
    assert (result["verdict"], result["held_back"]["lines"]) == ("partly_checked", 0)
    assert {"surveyed_once", "no_retired_components", "few_wear_faults"} <= told(result).keys()

    after, named = reliability(), reliability(grade_bands={"name": "default"})
    assert [each["wear_method"] for each in (before, after, named)] == [
        "standard",
        "condition",
        "standard",
    ]
    assert named["indices"] == reliability(method="standard")["indices"] == before["indices"]
    faults = {p["node"]: p["interruptions_per_year"] for p in after["experienced"]["load_points"]}
    per_km = {
        line["external_id"]: faults[line["external_id"]] / line["length_km"] for line in lines
    }
    parts = all_items(api, "/v1/components", limit=1000)
    old = {each["line_id"] for each in parts if (each["installed_year"] or 2000) <= 1990}
    young = [line["external_id"] for line in lines if line["id"] not in old]
    assert per_km["L104"] > max(per_km[name] for name in young)


def test_faults_that_count_in_no_rate_are_told(new_stack):
    api = new_stack().client()
    overhead = make_line(api, length_km=5, feeder="A", installed_year=2021, district=MARKUP)
    make_component(
        api, make_pylon(api, overhead), installed_year=2021, attributes={"maker": MARKUP}
    )
    cable = make_line(api, length_km=2, district=MARKUP)
    on_line, wear = {"line_id": overhead["id"]}, {"cause_class": "wear"}
    for fault in (
        on_line | {"duration_minutes": 100_000},
        on_line | {"occurred_at": "2020-06-01T12:00:00Z"},
        on_line | wear | {"kind": "insulator"},
        {"feeder": "A", "cause_class": "unknown"},
        {"feeder": "B"},
        {"line_id": cable["id"], "duration_minutes": 5000},
        {"line_id": cable["id"]} | wear,
    ):
        usual = {"occurred_at": "2022-06-01T12:00:00Z", "cause_class": "random"}
        ok(api.post("/v1/faults", json=usual | fault), 201)

    found = Reported(api, NAME, {"district": MARKUP, "group_by": ["maker"]})

    counts = {code: values.get("count") for code, values in told(found.result).items()}
    assert counts == {
        "calibration_without_grades": None,
        "few_wear_faults": 0,
        "few_other_faults": 2,
        "faults_unplaced": 1,
        "faults_without_overhead_line": 2,
        "wear_faults_of_other_kinds": 1,
        "faults_before_line": 1,
        "faults_shared_by_feeder": 1,
        "faults_of_unknown_cause": 1,
        "durations_left_out": 1,
    }
    assert [row["prior_share"] for row in found.result["figures"][-2:]] == [1, 1]
    assert f"maker: {MARKUP}" in text(found.page())
    assert formulas(found.workbook()) == []


def test_the_prior_is_the_chosen_lifetime_models(api):
    name = unique("models")
    lifetime = {"family": "weibull", "shape": 1, "scale_years": 33}
    content = {"models": [{"kind": "pole", "material": "creosote", "lifetime": lifetime}]}
    ok(api.post("/v1/parameters/lifetime-models", json={"name": name, "content": content}), 201)
    body = {"line_ids": [line_with_pole(api)], "parameters": {"lifetime_models": {"name": name}}}
    assert lives(run_analysis(api, NAME, body)["models"], "pole")["creosote"] == pytest.approx(33)


def test_only_planners_and_admins_may_publish(api, client_for):
    name, body = unique("own"), {"line_ids": [line_with_pole(api)]}
    integration = client_for("integration")
    problem(client_for("reader").post(ROUTE, json=body), 403)
    assert (
        "publish_as"
        in problem(integration.post(ROUTE, json=body | {"publish_as": name}), 403)["detail"]
    )
    assert run_analysis(integration, NAME, body)["published"] is None
    assert (
        run_analysis(client_for("planner"), NAME, body | {"publish_as": name})["published"][
            "version"
        ]
        == 1
    )


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"district": "No such district"}, "No line in service"),
        ({"line_ids": ["00000000-0000-4000-8000-000000000000"]}, "there is no line"),
        ({"as_of": "2200-01-01"}, "future"),
        ({"as_of": "2020-01-01", "log_from_date": "2021-01-01"}, "log_from_date"),
        ({"parameters": {"lifetime_models": {"name": "absent"}}}, "absent"),
        ({"publish_as": "Not a name"}, "publish_as"),
    ],
)
def test_a_bad_request_is_refused_at_once(api, body, cause):
    assert cause in str(problem(api.post(ROUTE, json=body), 422))


@pytest.mark.slow
@pytest.mark.parametrize(("km", "slip"), [(1.2, False), (400, True)])
def test_metres_given_as_km_are_told_of(api, km, slip):
    line = make_line(api, length_km=0.4)
    along = {"kind": "conductor", "quantity": km, "unit": "km", "installed_year": 1970}
    ok(api.post("/v1/components", json={"line_id": line["id"]} | along))
    result = run_analysis(api, "grid-calibration", {"line_ids": [line["id"]]})
    assert ("quantities_outsized" in told(result)) == slip
