import uuid
from datetime import date

import pytest

from gridlife.kit.settings import settings
from gridlife.renewal.cost_benefit.request import Alternative
from gridlife.renewal.proposals.effects import effect_of
from gridlife.server.examples import skrastadvarden
from tests.renewal.proposals.prices import COSTS, entry
from tests.support.grid import condition, make_component, make_line, make_pylon, observation, upload
from tests.support.http import ok, problem, run_analysis, unique
from tests.support.surveys import codes

FIVE, FOUR, RENEW = "replace grade 5", "replace grade 4 and worse", "renew"
AS_OF = "2021-06-01"


def publish(api, **changes):
    body = {"name": unique("costs"), "content": COSTS | changes}
    return ok(api.post("/v1/parameters/unit-costs", json=body), 201)["name"]


@pytest.fixture(scope="module")
def costs(api):
    return publish(api)


@pytest.fixture(scope="module")
def example(api):
    return skrastadvarden.store(lambda path, body: ok(api.post(path, json=body)), unique("line"))


@pytest.fixture
def with_settings(stack, monkeypatch):
    """For calling the service's own functions in this process."""
    monkeypatch.setenv("GRIDLIFE_DATABASE_URL", stack.database_url)
    yield
    settings.cache_clear()


def proposed(api, line_id, costs="default", as_of=AS_OF, **query):
    query |= {"unit_costs": costs, "as_of": as_of}
    result = ok(api.get(f"/v1/lines/{line_id}/proposed-alternatives", params=query))
    return result | {
        "proposals": {each["name"]: each for each in result["proposals"]},
        "dropped": {each["name"]: each["reason"]["code"] for each in result["dropped"]},
    }


def graded(api, line, grade, kind="pole", **fields):
    """A new pylon with one component of that grade."""
    pylon = make_pylon(api, line)
    component = make_component(api, pylon, kind=kind, **fields)
    if grade:
        assert upload(api, observation(pylon, grade, checkpoint=kind)) == ["created"]
    return pylon, component


def along(api, line, **fields):
    body = {"line_id": line["id"], "installed_year": 1970} | fields
    return ok(api.post("/v1/components", json=body), 201)


def analysed(api, result):
    """Each proposal's row in a cost-benefit analysis of them, sent as they came."""
    body = skrastadvarden.stored_request(result["line_id"]) | {
        "as_of": result["as_of"],
        "iterations": 10,
        "alternatives": [each["alternative"] for each in result["proposals"].values()],
    }
    analysis = run_analysis(api, "cost-benefit", body)
    assert "replacement_matches_nothing" not in codes(analysis)
    return analysis["alternatives"][1:]


@pytest.mark.slow
def test_the_example_line_gets_three_proposals_that_the_analysis_accepts(api, example):
    result = proposed(api, example, as_of=skrastadvarden.AS_OF)
    proposals = result["proposals"]
    assert list(proposals) == [FIVE, FOUR, RENEW]
    assert [each["alternative"]["investment"] for each in proposals.values()] == [
        35_000 + 2 * 18_000 + 20_000,
        11 * 12_000 + 2 * 4_000 + 4 * 35_000 + 6 * 18_000 + 20_000,
        1_220 * (1_000 + 90) + 20_000,
    ]
    assert proposals[FIVE]["price"]["crew_hours"] == 20 + 2 * 14 + 12
    before = condition(api, example)["mean_grade"]
    assert result["mean_grade"] == before
    gains = [
        (0.35 * 4 + 0.10 * 8) / 20,
        (0.30 * 33 + 0.10 * 6 + 0.35 * 13 + 0.10 * 20) / 20,
        before - 1,
    ]
    after = [each["mean_grade_after"] for each in proposals.values()]
    assert after == pytest.approx([before - gain for gain in gains])
    assert [each["worst_grade_after"] for each in proposals.values()] == [4, 3, 1]
    assert [len(each["replaced"]) for each in proposals.values()] == [3, 23, 100]
    rows = analysed(api, result)
    assert [(r["replaced_components"], r["grade_5_left"]) for r in rows] == [
        (3, 0),
        (23, 0),
        (100, 0),
    ]
    assert "example_prices" in codes(result)
    assert "price_year_differs" not in codes(result)
    assert "price_year_differs" in codes(proposed(api, example))


def test_the_chosen_weights_and_day_decide(api, example):
    weights = {"name": unique("weights"), "content": {"weights": {"foundation": 1}}}
    ok(api.post("/v1/parameters/grade-weights", json=weights))
    result = proposed(api, example, grade_weights=weights["name"])
    total = sum(skrastadvarden.GRADES["foundation"])
    assert result["proposals"][FIVE]["mean_grade_after"] == pytest.approx((total - 8) / 20)

    unsurveyed = proposed(api, example, as_of="2014-01-01")
    assert unsurveyed["dropped"] == {FIVE: "nothing_to_replace", FOUR: "nothing_to_replace"}
    assert unsurveyed["mean_grade"] is None
    assert unsurveyed["proposals"][RENEW]["mean_grade_after"] == 1
    assert "ungraded" in codes(unsurveyed)


def test_a_grade_5_with_no_component_is_replaced_and_priced(api, costs):
    line = make_line(api, length_km=2)
    pylon, _ = graded(api, line, 2)
    upload(api, observation(pylon, 5, checkpoint="foundation"))
    result = proposed(api, line["id"], costs)
    proposal = result["proposals"][FIVE]
    [found] = proposal["replaced"]
    assert (found["component_id"], found["pylon_id"]) == (None, pylon["id"])
    assert proposal["price"]["cost"] == 30_000
    assert proposal["mean_grade_after"] == pytest.approx((0.35 * 2 + 0.10) / 0.45)
    assert result["dropped"] == {FOUR: "same_as_another"}
    assert "example_prices" not in codes(result)
    assert "graded_not_registered" in codes(result)
    rows = analysed(api, result)
    assert [(r["replaced_components"], r["grade_5_left"]) for r in rows] == [(1, 0), (2, 0)]


@pytest.mark.usefixtures("with_settings")
def test_each_material_gets_its_successor_and_later_grades_add_nothing(api, db, costs):
    line = make_line(api, length_km=1)
    _, copper = graded(api, line, 4, "conductor", material="cu")
    _, feal = graded(api, line, 4, "conductor", material="feal")
    later, _ = graded(api, line, 2, "conductor", material="cu")
    proposal = proposed(api, line["id"], costs)["proposals"][FOUR]
    upload(api, observation(later, 5, "2021-01-01T10:00:00Z", checkpoint="conductor"))
    own = {"name": "own", "replace": [{"kind": "conductor", "min_grade": 5, "material": "blx"}]}
    alternatives = [Alternative(**proposal["alternative"]), Alternative(**own)]
    pinned, by_rule = effect_of(db, uuid.UUID(line["id"]), date(2021, 6, 1), alternatives)
    materials = {str(each.component_id): each.new_material for each in pinned.replaced}
    assert materials == {copper["id"]: "bll", feal["id"]: "feal"}
    assert pinned.counts_after == [2, 0, 0, 0, 1]
    assert [(each.material, each.new_material) for each in by_rule.replaced] == [("cu", "blx")]
    assert by_rule.mean_grade_after == 3


def test_a_successor_with_no_lifetime_model_is_not_proposed(api):
    line = make_line(api, length_km=1)
    graded(api, line, 5)
    costs = publish(
        api,
        successors=[{"kind": "pole", "new_material": "steel"}],
        components=[*COSTS["components"], entry("pole", 1, 1, 1, material="kreosot")],
    )
    result = proposed(api, line["id"], costs)
    assert {"successor_without_model", "unknown_cost_entries"} <= set(codes(result))
    assert result["proposals"][FIVE]["replaced"][0]["new_material"] == "creosote"
    assert result["proposals"][FIVE]["price"]["cost"] == 40_000
    assert len(analysed(api, result)) == 2


def test_a_missing_price_or_length_drops_the_proposal_with_a_warning(api, costs):
    line = make_line(api)
    graded(api, line, 5)
    graded(api, line, 4, "switch", material=None)
    result = proposed(api, line["id"], costs)
    assert list(result["proposals"]) == [FIVE]
    assert result["dropped"] == {FOUR: "price_missing", RENEW: "length_unknown"}
    messages = [each["message"] for each in result["warnings"] if each["code"] == "not_priced"]
    assert "switch per piece" in messages[0]
    assert "length_km" in messages[1]


def test_a_cable_is_renewed_by_its_own_length_and_price(api, costs):
    line = make_line(api, length_km=9)
    along(api, line, kind="cable", material="paper", quantity=0.4, unit="km")
    along(api, line, kind="cable", material="paper", quantity=100)
    assert proposed(api, line["id"], costs)["proposals"][RENEW]["price"]["cost"] == 510_000
    along(api, line, kind="cable", material="paper")
    assert proposed(api, line["id"], costs)["dropped"][RENEW] == "quantity_missing"


def test_spans_of_a_conductor_replaced_whole_are_not_priced_twice(api, costs):
    line = make_line(api, length_km=1)
    whole = along(api, line, kind="conductor", material="cu", quantity=1000, unit="m")
    upload(api, observation(make_pylon(api, line), 5, checkpoint="conductor"))
    upload(api, observation(None, 4, checkpoint="conductor", component_id=whole["id"]))
    proposals = proposed(api, line["id"], costs)["proposals"]
    assert [proposals[name]["price"]["cost"] for name in (FIVE, FOUR)] == [20_000, 210_000]


def test_a_renewal_keeps_a_sound_switch_and_pays_for_a_worn_one(api):
    line = make_line(api, length_km=2)
    graded(api, line, 3)
    _, worn = graded(api, line, 4, "switch", material=None)
    graded(api, line, 3, "switch", material=None)
    costs = publish(api, components=[entry("switch", 100_000, 20, 40)])
    result = proposed(api, line["id"], costs)
    renewal = result["proposals"][RENEW]
    assert [p["component_id"] for p in renewal["replaced"] if p["kind"] != "pole"] == [worn["id"]]
    assert renewal["price"]["cost"] == 2 * 1_000_000 + 100_000 + 10_000
    assert renewal["price"]["crew_hours"] == 2 * 500 + 20 + 10
    assert "renewal_keeps_components" in codes(result)


def test_an_empty_line_has_no_proposals(api):
    result = proposed(api, make_line(api, length_km=1)["id"])
    assert result["dropped"] == dict.fromkeys([FIVE, FOUR, RENEW], "nothing_to_replace")


def test_a_price_beyond_what_the_analysis_takes_is_dropped(api, costs):
    line = make_line(api)
    along(api, line, kind="cable", quantity=1e9, unit="km")
    assert proposed(api, line["id"], costs)["dropped"][RENEW] == "too_large"


def test_an_unknown_line_or_set_is_named(api, example):
    problem(api.get(f"/v1/lines/{uuid.uuid4()}/proposed-alternatives"), 404)
    response = api.get(f"/v1/lines/{example}/proposed-alternatives?unit_costs=none")
    assert problem(response, 422)["errors"][0]["field"] == "unit_costs"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"components": [entry("pole", 0, 1, 30)]}, "price_per_unit"),
        ({"components": [entry("cable", 1, 1, 9, unit=u) for u in ("m", "km")]}, "more than one"),
        ({"demolition": None}, "both new_line and demolition"),
    ],
)
def test_a_free_ambiguous_or_half_given_price_is_refused(api, changes, words):
    body = {"name": unique("costs"), "content": COSTS | changes}
    assert words in problem(api.post("/v1/parameters/unit-costs", json=body), 422)["detail"]
