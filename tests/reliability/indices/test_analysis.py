"""Small networks whose figures are worked out in the tests."""

import uuid
from datetime import UTC, datetime, timedelta

import pytest

from tests.support.grid import make_component, make_line, make_pylon, observation, upload
from tests.support.http import ok, problem, run_analysis, unique

TIMES = {"remote": 6, "mixed": 30, "manual": 60}
IMPACT = (
    "customer_interruptions",
    "customer_hours",
    "ens_mwh",
    "interruption_cost",
    "compensation",
)


def branch(id, start, end, km, device=None, **more):
    ends = {"from_node": start, "to_node": end, "from_device": device}
    return {"id": id, "length_km": km} | ends | more


def rated(*where, rate=0.1, hours=4, **more):
    return branch(*where, faults_per_km_year=rate, repair_hours=hours, **more)


def load(node, customers, mw=1, **more):
    return {"node": node, "customers": customers, "average_mw": mw} | more


def feeder(**changes):
    """The trunk fails once a year for 4 h, and the spur twice for 2 h."""
    return {
        "sources": ["S"],
        "branches": [
            rated("trunk", "S", "A", 10, "breaker", feeder="North"),
            rated("spur", "A", "B", 2, "manual", rate=1, hours=2),
        ],
        "loads": [load("A", 100, 1), load("B", 20, 0.5)],
    } | changes


def body(network, **more):
    return {"switching_minutes": TIMES, "network": network} | more


def analyse(api, network, **more):
    return run_analysis(api, "network-reliability", body(network, **more))


def refused(api, network, code=None, **more):
    response = api.post("/v1/analyses/network-reliability", json=body(network, **more))
    return problem(response, 422, code)["detail"]


def by_id(rows):
    return {row["id"]: row for row in rows}


def warned(result):
    return {warning["code"]: warning["message"] for warning in result["warnings"]}


def publish(api, kind, content):
    name = unique("set")
    ok(api.post(f"/v1/parameters/{kind}", json={"name": name, "content": content}), 201)
    return {"name": name}


@pytest.fixture(scope="module")
def rates(api):
    """Per km and year: 0.06 weather and 0.04 other. A tenth last 20 h, the rest 2 h."""
    content = {
        "rates_per_100_per_year": {"bare_weather": 6, "bare_other": 4, "substation_other": 1},
        "repair_minutes": {"cable": 240, "other": 120, "transformer": 120},
        "long_faults": {"over_12_hours": {"share": 0.1, "mean_minutes": 1200}},
        "wear_share": 0.25,
    }
    return publish(api, "fault-rates", content)


@pytest.fixture(scope="module")
def tariff(api):
    """Homes: 10 per kW up to 8 h and 100 beyond, and 500 each after 12 h. Shops: 50 per kWh."""
    steps = [{"from_minutes": 0, "per_kw": 10}, {"from_minutes": 480, "per_kw": 100}]
    content = {
        "groups": {"home": {"brackets": steps}, "shop": {"per_kwh": 50}},
        "compensation": {"home": {"steps": [{"from_hours": 12, "amount": 500}]}},
    }
    return publish(api, "tariffs", content)


def test_both_views_and_the_consequence_per_failure(api):
    result = analyse(api, feeder())
    assert result["indices"]["saifi"] == pytest.approx(3)
    assert result["indices"]["saidi_hours"] == pytest.approx(
        (100 * (4 + 2 * 0.5) + 20 * (4 + 4)) / 120
    )
    assert result["indices"]["interruption_cost"] is None
    spur = by_id(result["caused"]["components"])["spur"]
    assert spur["per_failure"]["customer_hours"] == pytest.approx(100 * 0.5 + 20 * 2)
    assert spur["ens_mwh"] == pytest.approx(2 * (1 * 0.5 + 0.5 * 2))
    assert (spur["feeder"], spur["zone"], spur["weather_share"]) == ("North", "spur", None)
    assert by_id(result["experienced"]["feeders"])["North"]["customers"] == 120


def test_a_branch_that_never_fails_still_has_a_consequence(api):
    network = feeder()
    network["branches"][0]["faults_per_km_year"] = 0
    trunk = by_id(analyse(api, network)["caused"]["components"])["trunk"]
    assert (trunk["customer_hours"], trunk["per_failure"]["customer_hours"]) == (
        0,
        pytest.approx(480),
    )


def test_ranking_in_total_and_per_km_and_a_short_list(api):
    total = analyse(api, feeder(), max_rows=1)
    ranked = [(row["id"], row["value"]) for row in total["weak_lines"]["components"]]
    assert ranked == [("trunk", pytest.approx(480)), ("spur", pytest.approx(180))]
    assert list(by_id(total["caused"]["components"])) == ["trunk"]
    assert total["caused"]["components_left_out"] == 1
    [first] = analyse(api, feeder(), ranking={"per_km": True, "top": 1})["weak_lines"]["zones"]
    assert (first["id"], first["value"], first["share"]) == (
        "spur",
        pytest.approx(90),
        pytest.approx(180 / 660),
    )


def test_a_set_fills_in_and_stated_rates_win(api, rates):
    network = feeder(loads=[load("A", 100, substation="Mill")])
    network["branches"][0] = branch("trunk", "S", "A", 10, "breaker", environment="dense_forest")
    result = analyse(api, network, fault_rates=rates)
    causes = {row["id"]: row["faults_per_year"] for row in result["caused"]["causes"]}
    assert causes == pytest.approx({"weather": 0.6 * 1.5, "other": 0.4 + 0.01, "unspecified": 2})
    assert result["indices"]["saidi_hours"] == pytest.approx(1.31 * (0.9 * 2 + 0.1 * 20) + 2 * 0.5)
    assert by_id(result["caused"]["components"])["trunk"]["weather_share"] == pytest.approx(
        0.9 / 1.3
    )
    assert result["parameters"] == [{"kind": "fault-rates", "version": 1} | rates]


def test_each_duration_class_is_priced_on_the_reference_load(api, rates, tariff):
    groups = [
        {"group": "home", "share": 0.75, "customers": 90},
        {"group": "shop", "share": 0.25, "customers": 10},
    ]
    network = feeder(
        branches=[branch("trunk", "S", "A", 10, "breaker")],
        loads=[load("A", 100, 1, reference_mw=2, groups=groups)],
    )
    result = analyse(api, network, fault_rates=rates, tariff=tariff)
    indices = result["indices"]
    # The mean duration, 3.8 h, would give the homes 10 per kW and no compensation.
    assert indices["interruption_cost"] == pytest.approx(
        1500 * (0.9 * 10 + 0.1 * 100) + 500 * 50 * 3.8
    )
    assert indices["compensation"] == pytest.approx(0.1 * 90 * 500)
    assert indices["ens_mwh"] == pytest.approx(3.8)
    assert result["experienced"]["feeders"][0]["weather_share"] == pytest.approx(0.6)


def test_a_missing_reference_load_is_flagged_or_derived(api, tariff):
    terms = {"tariff": tariff, "default_group": "home", "repair_time_shape": "fixed"}
    flagged = analyse(api, feeder(), **terms)
    assert "A, B" in warned(flagged)["average_load_as_reference"]
    derived = analyse(api, feeder(), reference_load_factor=2, **terms)
    assert derived["indices"]["interruption_cost"] == pytest.approx(3 * 2 * 1500 * 10)
    assert "average_load_as_reference" not in warned(derived)


def test_compensation_rests_on_each_load_points_own_network_tariff(api):
    steps = [{"from_hours": 3, "share_of_network_tariff": 0.125}]
    shares = publish(api, "tariffs", {"compensation": {"all": {"steps": steps}}})
    loads = [load("A", 10, id=f"L{n}", annual_tariff_per_customer=800 * n) for n in range(1, 7)]
    result = analyse(api, feeder(loads=loads), tariff=shares, repair_time_shape="fixed")
    paid = [point["compensation"] for point in result["experienced"]["load_points"]]
    assert paid == pytest.approx([10 * 100 * n for n in range(1, 7)])
    assert by_id(result["caused"]["components"])["trunk"]["compensation"] == pytest.approx(21_000)
    refused(api, feeder(), "network_tariff_needed", tariff=shares)


def test_views_agree_and_simulated_years_meet_the_expectation(api, tariff):
    ring = [
        branch("a", "S", "A", 8, "breaker", to_device="manual"),
        branch("b", "A", "B", 5, "remote", to_device="breaker", kind="cable"),
        branch("c", "B", "S", 9, "breaker", to_device="breaker"),
        branch("d", "B", "C", 3, "fuse", temporary_faults_per_km_year=0.2),
        branch("e", "S", "D", 6, "breaker"),
    ]
    network = feeder(
        branches=ring,
        ties=[{"id": "t", "from_node": "C", "to_node": "D", "device": "manual"}],
        loads=[load(node, 10 * n, n, substation=node) for n, node in enumerate("ABCD", 1)],
        common_mode_faults=[
            {"id": "trench", "branches": ["a", "c"], "faults_per_year": 0.05, "repair_hours": 14}
        ],
        fuse_success_probability=0.9,
        transfer_probability=0.7,
    )
    terms = {"tariff": tariff, "default_group": "home", "monte_carlo": {"years": 20_000, "seed": 8}}
    result = analyse(api, network, **terms)
    views = [result["caused"][view] for view in ("components", "zones", "feeders", "causes")]
    for rows in (*views, result["experienced"]["feeders"]):
        for name in IMPACT:
            assert sum(row[name] for row in rows) == pytest.approx(result["indices"][name]), name
    for name in ("saifi", "saidi_hours", "ens_mwh", "interruption_cost", "compensation"):
        spread = result["monte_carlo"][name]
        assert 0 < abs(spread["mean"] - result["indices"][name]) < 4 * spread["standard_error"]
    assert analyse(api, network, **terms) == result


@pytest.mark.parametrize(("saving", "sustained", "momentary"), [(False, 2, 0), (True, 0, 2)])
def test_a_recloser_may_save_the_fuses_behind_it(api, saving, sustained, momentary):
    recloser = {"recloser": True, "fuse_saving": saving}
    branches = [
        rated("trunk", "S", "A", 10, "breaker", rate=0, from_switchgear=recloser),
        rated("spur", "A", "B", 2, "fuse", rate=0, temporary_faults_per_km_year=1),
    ]
    network = feeder(branches=branches, fuse_replacement_hours=1.5)
    near, far = analyse(api, network)["experienced"]["load_points"]
    assert (near["interruptions_per_year"], near["momentary_per_year"]) == (0, momentary)
    assert (far["outage_hours_per_year"], far["momentary_per_year"]) == (sustained * 1.5, momentary)


@pytest.mark.parametrize(("capacity", "hours"), [(0.4, 4), (0.6, 1)])
def test_a_back_up_serves_only_what_it_can_carry(api, capacity, hours):
    tie = {"id": "t", "from_node": "B", "to_node": "R", "capacity_mw": capacity}
    result = analyse(api, feeder(sources=["S", "R"], ties=[tie]))
    assert result["experienced"]["load_points"][1]["outage_hours_per_year"] == pytest.approx(
        hours + 4
    )
    assert "voltage_not_checked" in warned(result)


def test_islands_and_false_loops_are_calculated_and_flagged(api):
    network = feeder()
    network["branches"] += [rated("twin", "A", "B", 1, rate=0), rated("adrift", "X", "Y", 1)]
    network["loads"].append(load("Y", 1000))
    result = analyse(api, network)
    assert result["indices"]["customers"] == 120
    assert result["indices"]["saifi"] == pytest.approx(3)
    island = result["experienced"]["load_points"][2]
    assert (island["supplied"], island["interruptions_per_year"]) == (False, None)
    assert "adrift" in by_id(result["experienced"]["feeders"])
    assert "Y" in warned(result)["unsupplied_loads"]
    assert {"islands", "false_loops"} <= set(warned(result))


def test_without_customers_the_ratios_are_null(api):
    result = analyse(api, feeder(loads=[]), monte_carlo={"years": 10})
    assert (result["indices"]["saifi"], result["indices"]["ens_mwh"]) == (None, 0)
    assert {"no_customers_supplied", "few_simulated_years"} <= set(warned(result))
    assert analyse(api, feeder(branches=[], loads=[load("S", 5)]))["indices"]["saifi"] == 0


def test_a_worse_grade_raises_its_feeders_saidi_and_cost(api, rates, tariff):
    line = make_line(api, name="Ridge")
    pylon = make_pylon(api, line)
    make_component(api, pylon)
    content = feeder(
        branches=[
            branch("graded", "S", "A", 10, "breaker", line_id=line["id"]),
            branch("other", "S", "B", 10, "breaker"),
        ]
    )
    stored = ok(api.post("/v1/networks", json={"name": "Ridge", "network": content}), 201)
    request = {"network_id": stored["id"], "fault_rates": rates, "register_wear": {}}
    request |= {"tariff": tariff, "default_group": "shop"}
    results = []
    for grade, days_ago in ((2, 2), (5, 1)):
        seen = (datetime.now(UTC) - timedelta(days=days_ago)).isoformat()
        assert upload(api, observation(pylon, grade, seen)) == ["created"]
        results.append(run_analysis(api, "network-reliability", request))
    before, after = (by_id(result["experienced"]["feeders"]) for result in results)
    for name in ("saidi_hours", "interruption_cost"):
        assert after["graded"][name] > before["graded"][name]
        assert after["other"][name] == pytest.approx(before["other"][name])
    causes = by_id(results[1]["caused"]["causes"])
    assert causes["other"]["faults_per_year"] == pytest.approx(0.4 + 0.4 * (1 - 0.25))
    assert after["graded"]["saifi"] == pytest.approx(0.9 + causes["wear"]["faults_per_year"])
    [weak] = results[1]["weak_lines"]["lines"]
    assert (weak["id"], weak["name"], weak["length_km"]) == (line["id"], "Ridge", 10)
    assert "other" in warned(results[1])["register_wear_unlinked"]


def test_an_inline_branch_finds_its_line_by_external_id(api):
    line, network = make_line(api), feeder()
    network["branches"][0]["line_external_id"] = line["external_id"]
    assert list(by_id(analyse(api, network)["caused"]["lines"])) == [line["id"]]
    network["branches"][0]["line_external_id"] = unique("nowhere")
    assert "trunk" in refused(api, network)


def test_refusals_name_the_element(api, tariff):
    assert "'Q'" in refused(api, feeder(loads=[load("Q", 1)]), "unknown_node")
    twice = feeder(branches=[rated("same", "S", "A", 1), rated("same", "A", "B", 1)])
    assert "'same'" in refused(api, twice, "duplicate_id")
    negative = feeder(branches=[rated("short", "S", "A", -1), rated("x", "A", "B", 1)])
    assert "'short'" in refused(api, negative)
    assert "A, B" in refused(api, feeder(), "customer_group_needed", tariff=tariff)
    mill = feeder(loads=[load("B", 1, group="mill")])
    assert "'B'" in refused(api, mill, "unknown_customer_group", tariff=tariff)


@pytest.mark.parametrize(
    ("more", "named"),
    [
        ({"network_id": str(uuid.uuid4())}, "either"),
        ({"network": None, "network_id": str(uuid.uuid4())}, "network_id"),
        ({"switching_minutes": TIMES | {"remote": 31}}, "switching_minutes"),
        ({"fault_rates": {"name": "atlantis"}}, "atlantis"),
        ({"ranking": {"by": "interruption_cost"}}, "tariff"),
    ],
)
def test_bad_requests(api, more, named):
    response = api.post("/v1/analyses/network-reliability", json=body(feeder()) | more)
    assert named in problem(response, 422)["detail"]


def test_a_spare_source_is_flagged_but_a_network_with_no_other_is_refused(api):
    assert "R" in warned(analyse(api, feeder(sources=["S", "R"])))["unconnected_sources"]
    assert "'R'" in refused(api, feeder(sources=["R"]), "unknown_node")
