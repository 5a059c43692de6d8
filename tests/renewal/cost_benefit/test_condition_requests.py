"""The condition method as a user meets it: short requests, stored lines, reports and refusals."""

import pytest

from gridlife.renewal.cost_benefit.example import ECONOMICS, EXAMPLE, OPERATION
from gridlife.renewal.cost_benefit.request import CostBenefitRequest, Economics, Operation
from tests.renewal.cost_benefit.test_interruption_cost import feeder
from tests.support import ok, problem, run_analysis, small_grid, unique
from tests.support.grid import all_items, make_component, make_line
from tests.support.reports import MARKUP, Reported, formulas, records, rows, section, text
from tests.support.surveys import codes, grade, line_of

pytestmark = pytest.mark.slow

PATH = "/v1/analyses/cost-benefit"
INLINE = {"line": EXAMPLE["line"], "iterations": 100, "seed": 1}
REPAIR = {"kind": "other", "cost": 5000, "improve": [{"min_grade": 5, "to_grade": 3}]}


def analysed(api, line_id, **more):
    return run_analysis(api, "cost-benefit", {"line_id": line_id, "iterations": 100} | more)


def sources(result):
    return {each["name"]: (each["value"], each["source"]) for each in result["sources"]}


def graded_line(api, grades=(2, 3, 4, 5), **fields):
    """Poles of two materials, and foundations that are graded but not in the register."""
    line_id, pylons = line_of(api, len(grades), length_km=0.4, **fields)
    for number, pylon in enumerate(pylons):
        make_component(api, pylon, material="salt" if number % 2 else "steel")
    grade(api, pylons, grades)
    grade(api, pylons, grades[::-1], checkpoint="foundation")
    return line_id, pylons


def test_a_line_id_is_a_whole_request(api):
    line_id, _ = graded_line(api)
    result = run_analysis(api, "cost-benefit", {"line_id": line_id})
    proposed = ok(api.get(f"/v1/lines/{line_id}/proposed-alternatives"))["proposals"]
    assert result["method"] == "condition"
    assert [(o["name"], o["investment"]) for o in result["alternatives"][1:]] == [
        (each["name"], each["price"]["cost"]) for each in proposed
    ]
    assert sources(result)["discount_rate"] == (0.045, "example")
    found = set(codes(result))
    assert found >= {"calibration_missing", "example_figures", "example_prices", "grade_5"}
    assert not found & {"outage_share_uncalibrated", "expert_lifetimes", "graded_not_registered"}
    assert not found & {"kind_without_model", "old_grades", "quantity_as_one"}
    # Both grades 5, the foundation's too, go in upkeep's first year.
    assert result["alternatives"][0]["upkeep"]["cost_by_year"][0] >= 1.5 * (35_000 + 18_000)
    chances = [(c["kind"], c["grade_5_probability_in_5_years"]) for c in result["components"]]
    assert [kind for kind, _ in chances] == 4 * ["pole"] + 4 * ["foundation"]
    assert all(0 < chance <= 1 for _, chance in chances)
    assert len(analysed(api, line_id, alternatives=[])["alternatives"]) == 1


def test_each_figure_comes_from_the_best_source_that_has_it(api):
    name = unique("assumed")
    content = {"economics": {"discount_rate": 0.06, "inflation": 0.02, "horizon_years": 12}}
    ok(api.post("/v1/parameters/assumptions", json={"name": name, "content": content}), 201)
    own = {"interruption_cost_per_hour": 7000, "outage_duration_minutes": 90}
    line_id, _ = graded_line(api, survey_interval_years=4, **own)
    result = analysed(
        api,
        line_id,
        parameters={"assumptions": {"name": name}},
        economics={"inflation": 0, "repair_cost_per_hour": 1000},
    )
    assert sources(result).items() >= {
        ("discount_rate", (0.06, "assumptions")),
        ("inflation", (0, "request")),
        ("interruption_cost_per_hour", (7000, "line")),
        ("survey_interval_years", (4, "line")),
    }
    flow = result["alternatives"][0]["cash_flow"]
    assert len(flow) == 13
    assert flow[1]["interruptions"] == pytest.approx(flow[1]["failures"] * 1.5 * 7000)


def test_a_released_request_takes_nothing_from_what_is_stored(api):
    line_id, _ = graded_line(api, outage_duration_minutes=9000)
    given = {"economics": ECONOMICS, "operation": OPERATION}
    result = analysed(api, line_id, **given)
    assert (result["method"], result["sources"], len(result["alternatives"])) == ("standard", [], 1)
    assert {each["kind"] for each in result["parameters"]} == {"lifetime-models", "grade-bands"}
    assert result["assumptions"]["wear_outage"]["scale_minutes"] == pytest.approx(215.0656113)
    short = analysed(api, line_id, economics={"material_cost_per_failure": 1000})
    assert short["method"] == "standard"
    assert sources(short)["outage_duration_minutes"] == (9000, "line")


def test_the_whole_figures_are_still_taken_as_arguments():
    whole = {"economics": Economics(**ECONOMICS), "operation": Operation(**OPERATION)}
    request = CostBenefitRequest(line=EXAMPLE["line"], **whole)
    assert request.stands_alone
    assert "random_failures_per_year" not in request.operation.model_fields_set


def test_a_stored_network_prices_the_outages_unless_the_request_does(api):
    line_id, _ = graded_line(api, interruption_cost_per_hour=1)
    network = feeder(api, line_id)
    found = analysed(api, line_id)
    named = analysed(api, line_id, operation={"network": {"network_id": network["id"]}})
    assert sources(found)["interruption_cost_per_hour"] == (None, "network")
    assert found["assumptions"]["interruption_cost"] == named["assumptions"]["interruption_cost"]
    hourly = analysed(api, line_id, operation={"interruption_cost_per_hour": 5})
    assert hourly["assumptions"]["interruption_cost"] is None

    other, _ = graded_line(api, interruption_cost_per_hour=1)
    feeder(api, other, last_load={"group": None})
    fallen_back = analysed(api, other)
    assert "network_not_used" in codes(fallen_back)
    assert sources(fallen_back)["interruption_cost_per_hour"] == (1, "line")


def test_thin_data_gives_an_answer_with_notices(api):
    empty = analysed(api, make_line(api)["id"])
    assert {"no_components", "weather_needs_length"} <= set(codes(empty))
    line_id, pylons = line_of(api, 2, length_km=0.2)
    for pylon in pylons:
        make_component(api, pylon, installed_year=None, material=None)
    unknown, young = analysed(api, line_id), analysed(api, line_id, assumed_age_years=2)
    assert {"undated_components", "ungraded"} <= set(codes(unknown))
    upkeep = [each["alternatives"][0]["upkeep"]["replacements"] for each in (young, unknown)]
    assert upkeep[0] < upkeep[1] / 3


def test_spans_stand_in_for_a_conductor_that_is_registered_by_length(api):
    line_id, pylons = line_of(api, 3, length_km=0.24)
    length = {"pylon_id": None, "line_id": line_id, "quantity": 0.24, "unit": "km"}
    wire = make_component(api, pylons[0], kind="conductor", material="feal", **length)
    grade(api, pylons, [3, 4, 4], checkpoint="conductor")
    plans = [
        {"name": name, "replace": [rule | {"material": "bll"}]}
        for name, rule in {
            "kind": {"kind": "conductor"},
            "id": {"component_ids": [wire["id"]]},
        }.items()
    ]
    baseline, by_kind, by_id = analysed(api, line_id, alternatives=plans)["alternatives"]
    assert by_id["mean_saving"] == pytest.approx(by_kind["mean_saving"])
    assert by_id["failures"]["random"] == pytest.approx(baseline["failures"]["random"] / 3)


def agrees_with_the_screening(api, line_ids):
    screened = run_analysis(api, "grid-screening", {"line_ids": line_ids})
    for line in screened["lines"]:
        result = analysed(api, line["line_id"], timing={"latest_start_year": 9}, iterations=1)
        assert {
            o["name"]: [y["saving"] for y in o["timing"]["years"]]
            for o in result["alternatives"][1:]
        } == {each["name"]: pytest.approx(each["benefits"], abs=1) for each in line["alternatives"]}
        advice = result["surveys"]
        assert advice["best_interval_years"] == line["upkeep"]["best_survey_interval_years"]
    return screened


def test_every_start_year_saves_what_the_screening_says(api):
    line_id, pylons = graded_line(api)
    make_component(api, pylons[0], kind="switch", material=None)
    grade(api, pylons, [4], checkpoint="switch")
    agrees_with_the_screening(api, [line_id])


@pytest.mark.parametrize(("grades", "left"), [([2, 4, 5], 1), ([4, 4, 5], 1 / 3)])
def test_a_repair_spares_weather_only_if_it_takes_every_span(api, grades, left):
    line_id, pylons = line_of(api, 3, length_km=0.24)
    for pylon in pylons:
        make_component(api, pylon, kind="conductor", material="feal", quantity=0.08, unit="km")
    grade(api, pylons, grades, checkpoint="conductor")
    random = {o["name"]: o["failures"]["random"] for o in analysed(api, line_id)["alternatives"]}
    assert random["replace grade 5"] == pytest.approx(random["baseline"])
    assert random["replace grade 4 and worse"] == pytest.approx(random["baseline"] * left)
    agrees_with_the_screening(api, [line_id])


def test_the_small_grid(new_stack):
    api = new_stack().client()
    small_grid.load(api)
    run_analysis(api, "grid-calibration", {"publish_as": "default"})
    lines = {line["external_id"]: line["id"] for line in all_items(api, "/v1/lines")}
    agrees_with_the_screening(api, [lines["L104"], lines["L110"]])


@pytest.mark.parametrize(
    ("change", "code", "cause"),
    [
        ({"method": "standard"}, "invalid_request", "economics.material_cost_per_failure"),
        ({"economics": {"currency": "SEK"}}, "currency_mismatch", "economics.currency"),
        ({"parameters": {"grade_bands": {}}}, "invalid_request", "grade_bands does not go with"),
        (
            {"economics": ECONOMICS | {"unplanned_cost_factor": 2}},
            "invalid_request",
            "method standard",
        ),
        (
            {"parameters": {"condition_models": {"name": "x"}}},
            "unknown_parameter_set",
            "condition_models",
        ),
        ({"operation": {"tariff": {}}}, "invalid_request", "needs a customer_mix or a network"),
        (
            {"economics": ECONOMICS, "alternatives": [{"name": "mend", "actions": [REPAIR]}]},
            "condition_method_needed",
            "alternatives[0].actions[0].improve",
        ),
        (
            {
                "line": {
                    "length_km": 1,
                    "components": [{"kind": "pole", "age_years": 5, "count": 10**6}],
                },
                "iterations": 10_000,
            },
            "simulation_too_large",
            "iterations",
        ),
    ],
)
def test_refusals_name_their_cause(api, change, code, cause):
    assert cause in problem(api.post(PATH, json=INLINE | change), 422, code)["detail"]


def test_the_report_gives_upkeep_as_a_full_answer(api):
    sound = [{"kind": "pole", "material": "creosote", "age_years": 30, "grade": 2, "count": 20}]
    renew = {"investment": 900_000, "economic_life_years": 35, "replace": [{"kind": "pole"}]}
    plans = [{"name": MARKUP} | renew, {"name": "mend", "actions": [REPAIR | {"year": 3}]}]
    request = INLINE | {"line": {"length_km": 2, "components": sound}, "alternatives": plans}
    done = Reported(api, "cost-benefit", request | {"timing": {}, "iterations": 1000})
    page, upkeep = done.page(), done.result["alternatives"][0]["upkeep"]
    assert text(page.find(".//p[@class='lead plain']")).startswith("Leave it to upkeep, whose")
    assert rows(section(page, "What upkeep will cost"))[0][:2] == [
        "Leave it to upkeep",
        f"{upkeep['replacements']:.0f}",
    ]
    assert "Chance of grade 5" in text(section(page, "The components in worst condition"))
    assert section(page, "How the line is judged") is not None
    for of_other_methods in ("o nothing", "oing nothing", "Weibull", "thesis", "preadsheet"):
        assert of_other_methods not in text(page)
    assert "upkeep" not in text(done.page("nb"))

    book = done.workbook()
    assert not formulas(book)
    assert [row["cost"] for row in records(book["Upkeep"])[:30]] == pytest.approx(
        upkeep["cost_by_year"]
    )
    assert "grade_5_probability_in_10_years" in records(book["Components"])[0]
    assert {"Sources", "Lives", "Survey intervals"} <= set(book.sheetnames)


def test_a_standard_report_calls_itself_the_worst_case(api):
    page = Reported(api, "cost-benefit", EXAMPLE | {"iterations": 1000}).page()
    assert "the thesis's worst case" in text(page.find(".//p[@class='lead plain']"))
