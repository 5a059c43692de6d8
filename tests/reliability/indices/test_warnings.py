"""Assumptions that move the figures are told, and logged faults stand beside modelled ones."""

from datetime import UTC, date, datetime, timedelta

import pytest

from tests.reliability.indices.test_analysis import (
    analyse,
    body,
    branch,
    by_id,
    feeder,
    load,
    rated,
)
from tests.reliability.indices.test_report import page, run
from tests.support.grid import make_component, make_line, make_pylon
from tests.support.http import ok


def told(result):
    return {warning["code"]: warning["values"] for warning in result["warnings"]}


def test_one_unrated_branch_tells_how_much_equipment_it_lets_fail(api):
    network = feeder()
    network["branches"].append(branch("stub", "B", "C", 0, "fuse", kind="cable"))
    network["loads"][0]["substation"] = "Village"
    result = analyse(api, network)
    added = [c for c in result["caused"]["components"] if c["kind"] != "branch"]
    assert told(result)["equipment_faults_inferred"]["count"] == len(added) == 3
    assert "branches_never_fail" not in told(result)
    assert "equipment_faults_inferred" not in told(analyse(api, network, equipment_faults=True))


def test_a_branch_that_the_set_never_fails_is_named_but_not_a_stated_zero(api):
    network = feeder()
    network["branches"][0]["faults_per_km_year"] = 0
    network["branches"].append(branch("odd", "B", "C", 10, kind="other"))
    assert told(analyse(api, network))["branches_never_fail"] == {"count": 1, "ids": "odd"}


@pytest.mark.parametrize(
    ("hours", "tariff", "own", "each", "codes"),
    [
        (200, {}, None, 500 + 40 * 188, {"loads_compensation_not_capped"}),
        (200, {"annual_network_tariff": 4000}, None, 4000, {"yearly_cap_per_interruption"}),
        (200, {}, 3000, 3000, {"yearly_cap_per_interruption"}),
        (200, {"name": "no-2012"}, None, 0, {"no_compensation_rules"}),
        (4, {}, None, 0, set()),
    ],
)
def test_the_limits_of_compensation_are_told(api, hours, tariff, own, each, codes):
    network = feeder(
        branches=[rated("trunk", "S", "A", 10, "breaker", hours=hours)],
        loads=[load("A", 100, group="household", annual_tariff_per_customer=own)],
    )
    result = analyse(api, network, tariff={"name": "no-2017"} | tariff, repair_time_shape="fixed")
    assert result["indices"]["compensation"] == pytest.approx(100 * each)
    assert {code for code in told(result) if "cap" in code or "compensation" in code} == codes


def linked(*lines):
    branches = [
        branch(f"b{n}", "S", f"L{n}", km, "breaker", kind="bare_overhead", line_id=line["id"])
        for n, (line, km) in enumerate(lines)
    ]
    return feeder(branches=branches, loads=[load(each["to_node"], 1) for each in branches])


def test_a_partly_linked_line_is_named(api):
    lengths = {"Part": 10, "Whole": 4.2, "Unmeasured": None}
    part, whole, bare = (make_line(api, name=name, length_km=km) for name, km in lengths.items())
    for line in (part, whole, bare):
        make_component(api, make_pylon(api, line))
    network = linked((part, 0.5), (whole, 3), (whole, 1), (bare, 1))
    found = told(analyse(api, network, register_wear={}))
    assert found["register_wear_length_mismatch"] == {"count": 1, "ids": "Part: 0.5 / 10 km"}
    assert found["register_wear_length_unknown"] == {"count": 1, "ids": "Unmeasured"}


def test_ranked_lines_show_their_logged_faults(api):
    weak, sound = make_line(api), make_line(api)
    network = linked((weak, 2), (sound, 1))
    assert analyse(api, network)["weak_lines"]["lines"][0]["logged_faults_per_year"] is None
    log = {
        2: {},
        700: {"duration_minutes": 60},
        30: {"planned": True},
        40: {"duration_minutes": 1},
        2500: {},
    }
    for days_ago, more in log.items():
        moment = (datetime.now(UTC) - timedelta(days=days_ago)).isoformat()
        ok(api.post("/v1/faults", json={"line_id": weak["id"], "occurred_at": moment} | more))
    job = run(api, body(network))
    assert "Loggførte feil er de ikke planlagte" in page(api, job, "nb")
    ranking = ok(api.get(f"{job}/result"))["weak_lines"]
    lines = by_id(ranking["lines"])
    assert lines[weak["id"]]["logged_faults_per_year"] == pytest.approx(2 / 5, rel=1e-3)
    assert lines[sound["id"]]["logged_faults_per_year"] == 0
    first, last = (date.fromisoformat(ranking[f"logged_{end}_date"]) for end in ("from", "to"))
    assert (last - first).days + 1 in (1826, 1827)


def test_a_single_interruption_tells_of_a_tariff_without_compensation(api):
    request = {
        "tariff": "no-2012",
        "group": "household",
        "reference_kw": 10,
        "duration_minutes": 1200,
        "customers": 5,
    }
    result = ok(api.post("/v1/calculations/interruption-cost", json=request))
    assert told(result)["no_compensation_rules"] == {"tariff": "no-2012"}
