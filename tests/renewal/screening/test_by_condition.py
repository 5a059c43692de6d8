"""The screening by the condition method."""

from collections import Counter
from datetime import date
from statistics import fmean

import pytest
from sqlalchemy import create_engine
from sqlalchemy.orm import Session

from gridlife.kit.settings import settings
from gridlife.lifetimes.condition_models.parameters import UNCALIBRATED
from gridlife.renewal.screening import condition_stock, queries
from gridlife.renewal.screening.request import ScreeningRequest
from tests.renewal.screening.cases import AS_OF, FIVE, FOUR, RENEW, codes, graded, poles
from tests.support import small_grid
from tests.support.grid import make_component, make_line, make_pylon, observation, upload
from tests.support.http import ok, problem, run_analysis, unique
from tests.support.reports import MARKUP, Reported, formulas, records, text

POLE, MOBILISATION, RATE = 35_000, 20_000, 0.045
NO_OUTAGE_COST = {
    "economics": {"repair_cost_per_hour": 0},
    "consequences": {"interruption_cost_per_hour": 0},
}


def body(*lines, **fields):
    return {"line_ids": [line["id"] for line in lines], "as_of": AS_OF} | fields


def screen(api, *lines, **fields):
    """The screened lines, in the order given."""
    found = run_analysis(api, "grid-screening", body(*lines, **fields))["lines"]
    return [next(each for each in found if each["line_id"] == line["id"]) for line in lines]


def offer(line, name):
    return next(each for each in line["alternatives"] if each["name"] == name)


@pytest.fixture(scope="module")
def worn(api):
    line = poles(api, [1, 3, 4, 5, None], length_km=0.4, name=MARKUP)
    graded(api, line, 4, "conductor", material="feal")
    graded(api, line, 3, "foundation", material="soil")
    return line


def test_the_method_follows_from_the_request_and_every_figure_has_a_source(api, worn):
    result = run_analysis(api, "grid-screening", body(worn, economics={"inflation": 0.01}))
    assert result["method"] == "condition"
    sources = {each["name"]: (each["value"], each["source"]) for each in result["sources"]}
    assert sources["inflation"] == (0.01, "request")
    assert sources["unplanned_cost_factor"] == (1.5, "example")
    assert {"calibration_missing", "example_figures"} <= codes(result["warnings"]).keys()
    [line] = result["lines"]
    assert "kind_without_model" not in codes(line["rests_on"])
    for name in ("wear_outages", "weather_faults", "replacements"):
        assert len(line[name]) == len(result["years"])
        assert result["totals"][name] == pytest.approx(line[name])
    both = map(sum, zip(line["wear_outages"], line["weather_faults"], strict=True))
    assert line["outages"] == pytest.approx(list(both), abs=1e-8)
    yearly = (cost / (1 + RATE) ** n * 1.01**n for n, cost in enumerate(line["risk_cost"], 1))
    assert line["risk_present_value"] == pytest.approx(sum(yearly), abs=0.5)

    thesis = body(worn, economics={"material_cost_per_failure": 8000})
    assert run_analysis(api, "grid-screening", thesis)["method"] == "standard"


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"method": "standard"}, "economics.material_cost_per_failure"),
        ({"parameters": {"grade_bands": {}}}, "grade_bands does not go with the method condition"),
        ({"plan_years": 31}, "at most 30"),
        ({"parameters": {"condition_models": {"name": "none"}}}, "parameters.condition_models"),
    ],
)
def test_refusals(api, worn, fields, said):
    answer = api.post("/v1/analyses/grid-screening", json=body(worn, **fields))
    assert said in problem(answer, 422)["detail"]


def test_upkeep_replaces_a_grade_5_at_once_and_a_later_repair_pays_for_nothing_but_the_trip(api):
    [line] = screen(api, poles(api, [5]), **NO_OUTAGE_COST)
    assert line["replacements"][:2] == pytest.approx([1, 0], abs=1e-8)
    assert line["upkeep"]["cost"][0] == 1.5 * POLE
    repair = offer(line, FIVE)
    assert repair["costs"][:2] == [POLE + MOBILISATION, MOBILISATION]
    assert repair["hours"][:2] == [20 + 12, 12]
    assert repair["benefits"][3] == pytest.approx(-MOBILISATION / (1 + RATE) ** 3, abs=0.01)
    # All later replacements come a year sooner, which costs 4.5 % of what is less than one pole.
    at_once = 1.5 * POLE / (1 + RATE) - POLE - MOBILISATION
    assert at_once - RATE * POLE < repair["benefits"][0] < at_once


def test_only_a_new_conductor_on_the_whole_line_spares_it_weather(api):
    line = make_line(api, length_km=2)
    graded(api, line, 4, "conductor", material="feal")
    graded(api, line, 2, "conductor", material="feal")

    def benefits(rate):
        given = {"interruption_cost_per_hour": 50_000, "random_failures_per_100_km_year": rate}
        [found] = screen(api, line, consequences=given)
        assert found["weather_faults"][0] == pytest.approx(rate / 50)
        return [offer(found, name)["benefits"][0] for name in (FOUR, RENEW)]

    (repair, renewal), (calm_repair, calm_renewal) = benefits(6), benefits(0)
    per_fault = UNCALIBRATED.random_outage.build().mean * (50_000 + 2500)
    century = (1 - (1 + RATE) ** -100) / RATE
    assert renewal - calm_renewal == pytest.approx(0.12 * 2 / 3 * per_fault * century, abs=0.05)
    assert repair == calm_repair


def test_the_benefits_do_not_depend_on_the_horizon(api, worn):
    short, long = (screen(api, worn, economics={"horizon_years": n})[0] for n in (10, 80))
    for name in (FIVE, FOUR, RENEW):
        assert offer(short, name)["benefits"] == pytest.approx(offer(long, name)["benefits"])


def test_a_short_horizon_shortens_the_plan_years_that_were_not_given(api, worn):
    result = run_analysis(api, "grid-screening", body(worn, economics={"horizon_years": 3}))
    assert result["start_years"] == [2022, 2023, 2024]


def test_a_line_that_is_no_longer_overhead_meets_no_weather(api):
    line = make_line(api, length_km=2)
    pylon = graded(api, line, 3, "foundation", material="soil")
    pole = make_component(api, pylon)
    ok(api.post(f"/v1/components/{pole['id']}/retire", json={"retired_at": "2021-03-01T10:00:00Z"}))
    [before], [after] = screen(api, line, as_of="2021-02-01"), screen(api, line)
    assert before["weather_faults"][0] > 0
    assert not any(after["weather_faults"])


@pytest.mark.slow
def test_a_material_of_which_none_is_left_stops_no_analysis(api):
    line = poles(api, [4, 5])
    for old in ok(api.get("/v1/components", params={"line_id": line["id"]}))["items"]:
        new = {"replaced_at": "2021-03-01T10:00:00Z", "material": "steel"}
        ok(api.post(f"/v1/components/{old['id']}/replace", json=new))
    [screened] = screen(api, line)
    own = {"line_id": line["id"], "as_of": AS_OF, "iterations": 100}
    upkeep, renewal = run_analysis(api, "cost-benefit", own)["alternatives"]
    saving = upkeep["expected"]["total"] - renewal["expected"]["total"]
    assert offer(screened, RENEW)["benefits"][0] == pytest.approx(saving, abs=0.01)
    learnt = run_analysis(api, "grid-calibration", {"line_ids": [line["id"]]})
    assert learnt["models"]["calibration"]["retirements"] == 2


def test_a_later_first_year_lets_upkeep_go_on_meanwhile(api, worn):
    [now], [later] = screen(api, worn), screen(api, worn, first_year=2025)
    assert later["replacements"][:20] == pytest.approx(now["replacements"][3:23], abs=1e-8)
    assert offer(later, FOUR)["costs"][:7] == pytest.approx(offer(now, FOUR)["costs"][3:])


def test_a_worse_grade_never_lowers_a_lines_risk(api):
    *by_grade, ungraded = screen(api, *(poles(api, [grade]) for grade in (1, 2, 3, 4, 5, None)))
    for risk in (lambda line: line["risk_present_value"], lambda line: line["wear_outages"][0]):
        risks = [*map(risk, by_grade)]
        assert risks == sorted(risks)
        assert risks[0] < risk(ungraded) < risks[-1]


def test_a_lines_own_figures_count(api):
    own = {"interruption_cost_per_hour": 4e6, "outage_duration_minutes": 120}
    dear = poles(api, [3, 4, 4], survey_interval_years=8, **own)
    cheap = poles(api, [3, 4, 4], survey_interval_years=2, interruption_cost_per_hour=10)
    dear, cheap = screen(api, dear, cheap)
    assert dear["cost_per_outage"] == pytest.approx(2 * (4e6 + 2500))
    assert (dear["consequence_source"], dear["upkeep"]["survey_interval_source"]) == (
        "line",
        "line",
    )
    # Surveyed in 2020, so next in 2028, and what that finds is replaced in 2029.
    assert dear["replacements"].index(max(dear["replacements"])) == 2029 - 2022
    assert dear["upkeep"]["best_survey_interval_years"] < 8
    assert cheap["upkeep"]["best_survey_interval_years"] == 10
    assert min(each["upkeep"]["best_survey_interval_saving"] for each in (dear, cheap)) > 0


def test_a_line_with_no_year_and_no_grade_is_ranked_and_one_with_nothing_is_not(api):
    undated, bare = make_line(api), make_line(api)
    make_component(api, make_pylon(api, undated), installed_year=None, material=None)
    result = run_analysis(api, "grid-screening", body(bare, undated))
    [line] = result["lines"]
    assert codes(line["rests_on"]).keys() >= {"undated_spread", "ungraded", "no_length"}
    assert 1 / 200 < fmean(line["replacements"]) < 1 / 40
    assert [each["line_id"] for each in result["skipped"]] == [bare["id"]]
    assert run_analysis(api, "grid-screening", body(bare))["lines"] == []


def test_spans_graded_on_the_pylons_stand_in_for_a_conductor_along_the_line(api):
    by_length, by_span = make_line(api, length_km=0.16), make_line(api, length_km=0.16)
    along = {"kind": "conductor", "material": "blx", "quantity": 0.16, "unit": "km"}
    ok(
        api.post(
            "/v1/components", json={"line_id": by_length["id"], "installed_year": 1960} | along
        )
    )
    for grade in (3, 4):
        upload(api, observation(make_pylon(api, by_length), grade, checkpoint="conductor"))
        graded(api, by_span, grade, "conductor", material="blx")
    one, other = screen(api, by_length, by_span)
    for name in ("wear_outages", "weather_faults", "replacements"):
        assert one[name] == pytest.approx(other[name])


def test_a_short_covered_crossing_does_not_make_the_graded_spans_covered(api):
    bare, crossed = make_line(api, length_km=2), make_line(api, length_km=2)
    for line, material, metres in (
        (bare, "feal", 2000),
        (crossed, "feal", 1950),
        (crossed, "blx", 50),
    ):
        along = {"kind": "conductor", "material": material, "quantity": metres, "unit": "m"}
        ok(api.post("/v1/components", json={"line_id": line["id"]} | along))
        upload(api, observation(make_pylon(api, line), 3, checkpoint="conductor"))
    one, other = screen(api, bare, crossed)
    assert other["weather_faults"][0] == pytest.approx(one["weather_faults"][0], rel=50 / 2000)


def test_both_methods_count_the_same_components_and_grades(new_stack, monkeypatch, request):
    own = new_stack(workers=0)
    monkeypatch.setenv("GRIDLIFE_DATABASE_URL", own.database_url)
    request.addfinalizer(settings.cache_clear)
    api = own.client()
    second = {"code": unique("top"), "name_en": "Top", "name_nb": "Topp", "kind": "pole"}
    ok(api.post("/v1/catalogue/checkpoints", json=second | {"takes": "grade"}))
    line = poles(api, [2, None])
    twice, replaced = graded(api, line, 4), graded(api, line, 5)
    upload(
        api,
        observation(twice, 2, "2021-01-01T10:00:00Z"),
        observation(twice, 3, "2019-01-01T10:00:00Z", checkpoint=second["code"]),
        observation(twice, 5, checkpoint="foundation"),
    )
    [old] = ok(api.get("/v1/components", params={"pylon_id": replaced["id"]}))["items"]
    ok(
        api.post(
            f"/v1/components/{old['id']}/replace", json={"replaced_at": "2021-03-01T10:00:00Z"}
        )
    )

    def counted(read):
        with Session(engine := create_engine(own.database_url)) as session:
            [found] = queries.chosen_lines(session, ScreeningRequest(), as_of, 30)
            read(session, [found])
        engine.dispose()
        parts = Counter()
        for name in ("components", "unregistered"):
            for part in getattr(found, name):
                parts[name, part.kind, part.grade] += part.number
        return parts, found.grades

    as_of = date.fromisoformat(AS_OF)
    parts, grades = counted(
        lambda db, lines: condition_stock.read(db, lines, as_of, UNCALIBRATED, None)
    )
    assert (parts, grades) == counted(lambda db, lines: queries.count(db, lines, as_of))
    assert parts == {
        ("components", "pole", 2): 1,
        ("components", "pole", 3): 1,
        ("components", "pole", None): 2,
        ("unregistered", "foundation", 5): 1,
    }


def test_the_report_and_the_workbook(api, worn):
    job = Reported(api, "grid-screening", body(worn, poles(api, [1, 1])))
    english, norwegian = text(job.page()), text(job.page("nb"))
    assert "Left to ordinary upkeep" in english
    assert "Leave it to upkeep" in english
    assert MARKUP in english
    assert "Overlat til vedlikeholdet" in norwegian
    assert "Kalibrer dem" in norwegian
    book, lines = job.workbook(), job.result["lines"]
    assert [row["2022"] for row in records(book["Replacements"])] == pytest.approx(
        [line["replacements"][0] for line in lines]
    )
    assert [row["present_value"] for row in records(book["Upkeep"])] == [
        line["upkeep"]["present_value"] for line in lines
    ]
    assert formulas(book) == []


def test_the_small_grid_from_its_files_to_a_plan(new_stack):
    api = new_stack().client()
    small_grid.load(api)
    for calibrated in (False, True):
        if calibrated:
            run_analysis(api, "grid-calibration", {"publish_as": "default"})
        job = Reported(api, "grid-screening", {})
        assert ("calibration_missing" in codes(job.result["warnings"])) != calibrated
        lines = {each["external_id"]: each for each in job.result["lines"]}
        per_km = {id: fmean(x["wear_outages"][:10]) / x["length_km"] for id, x in lines.items()}
        young = [id for id in lines if lines[id]["age_years"] < job.result["first_year"] - 1990]
        assert len(young) >= 5
        assert per_km["L104"] > max(per_km[id] for id in young)
        assert RENEW not in {lines[id]["best_alternative"] for id in young}
        assert {each["consequence_source"] for each in lines.values()} == {"fault_log"}
    years = job.result["start_years"]
    limits = [{"year": year, "budget": 20_000_000} for year in years]
    plan = run_analysis(api, "portfolio", {"screening_job_id": job.id, "limits": limits})
    by_id = {each["line_id"]: each for each in lines.values()}
    assert plan["selected"]
    for work in plan["selected"]:
        screened = offer(by_id[work["line_id"]], work["name"])
        assert work["cost"] == screened["costs"][years.index(work["year"])]
