"""Outages priced by a tariff, against numerical integration of the regulation's own formulas."""

import io
import math
from itertools import pairwise

import openpyxl
import pytest
from scipy import integrate, stats

from tests.support import assessments, finish, ok, problem, run_analysis, unique

PATH = "/v1/analyses/cost-benefit"
PER_HOUR = ("interruption_cost_per_hour", "upstream_cost_per_hour", "switching_minutes")
TARIFF = {"name": "no-2017", "timing": "reference", "price_index": {"base": 100, "current": 130}}
# From this many hours: NOK per kW, NOK per kWh, and the hours that the first covers.
KILE = {
    "household": [
        (0, 8.8, 0, 0), (1 / 60, 8.8, 14.7, 0), (2, 38.4, 21.9, 2), (6, 126, 13, 6),
        (12, 204, 20.1, 12), (24, 445.5, 13.3, 24), (72, 1081.5, 13.3, 72),
    ],
    "industry": [
        (0, 38.2, 0, 0), (1 / 60, 38.2, 95.2, 0), (1, 132.6, 92.5, 1), (4, 410.3, 62.5, 4),
        (8, 660.9, 41, 8),
    ],
}  # fmt: skip
WEAR = stats.weibull_min(0.792451306, scale=215.0656113 / 60)
RANDOM = stats.weibull_min(0.560205642, scale=243.3095448 / 60)
REPAIR = math.inf
MIX = {
    "waiting": [{"group": "industry", "reference_kw": 200}],
    "upstream": [
        {"group": "household", "reference_kw": 1000},
        {"group": "industry", "reference_kw": 50},
    ],
}
SWITCH = {"type": "switch", "branch": "L2", "device": "remote"}
TIE = {"type": "tie", "id": "X", "from_node": "C", "to_node": "D", "device": "remote"}


def price(loads, hours):
    """`loads` are (group, kW, minutes until switched back in)."""
    total = 0
    for group, kw, minutes in loads:
        out = min(hours, minutes / 60)
        _, constant, slope, shift = max(row for row in KILE[group] if row[0] <= out)
        total += 1.3 * kw * (constant + slope * (out - shift))
    return total


def integrated(loads, duration, power=1):
    shape, scale = duration.args[0], duration.kwds["scale"]
    limits = {row[0] for rows in KILE.values() for row in rows} | {m / 60 for *_, m in loads}
    exposures = sorted((hours / scale) ** shape for hours in limits | {math.inf})

    def weighted(exposure):
        return price(loads, scale * exposure ** (1 / shape)) ** power * math.exp(-exposure)

    return sum(integrate.quad(weighted, a, b, epsrel=1e-10)[0] for a, b in pairwise(exposures))


def mix_loads(minutes):
    return [("industry", 200, REPAIR), ("household", 1000, minutes), ("industry", 50, minutes)]


def priced(body, changes, **source):
    kept = {name: value for name, value in body["operation"].items() if name not in PER_HOUR}
    return body | {
        "operation": kept | {"tariff": TARIFF, "random_failures_per_year": 0.4} | source,
        "alternatives": [{"name": name, "operation": it} for name, it in changes.items()],
        "iterations": 20_000,
        "seed": 8,
    }


def by_mix(body, **changes):
    return priced(body, changes, customer_mix=MIX, switching_minutes=60)


def by_network(body, network, link=None, **edits):
    link = {"network_id": network["id"], "branch_ids": ["L1", "L2"]} | (link or {})
    changes = {name: {"network_edits": each} for name, each in edits.items()}
    return priced(body, changes, network=link)


def feeder(api, line_id=None, device="manual", last_load=None, **parts):
    """S -breaker- T - A -device- L1 - B - L2 - C, beside S2 - N - D. The line is L1 and L2."""

    def branch(id, start, end, km, **more):
        return {"id": id, "from_node": start, "to_node": end, "length_km": km} | more

    def load(node, mw, group):
        figures = {"customers": 10, "average_mw": mw / 2, "reference_mw": mw}
        return {"node": node, "group": group} | figures

    content = {
        "sources": ["S", "S2"],
        "branches": [
            branch("T", "S", "A", 2, from_device="breaker"),
            branch("L1", "A", "B", 1, from_device=device, line_id=line_id),
            branch("L2", "B", "C", 3, line_id=line_id),
            branch("N", "S2", "D", 1, from_device="breaker"),
        ],
        "loads": [
            load("A", 1, "household"),
            load("B", 0.2, "industry"),
            load("C", 0.1, "household") | (last_load or {}),
        ],
    }
    body = {"name": unique("feeder"), "network": content | parts}
    return ok(api.post("/v1/networks", json=body), 201)


def feeder_loads(a, b=REPAIR, c=REPAIR):
    return [("household", 1000, a), ("industry", 200, b), ("household", 100, c)]


def check(result, places_by_alternative):
    """Each alternative's places are (probability, loads)."""
    outages = result["assumptions"]["interruption_cost"]["outages"]
    for option, outage, places in zip(
        result["alternatives"], outages, places_by_alternative, strict=True
    ):
        wear, random = (
            sum(share * integrated(loads, duration) for share, loads in places)
            for duration in (WEAR, RANDOM)
        )
        assert outage["cost_per_wear_outage"] == pytest.approx(wear, rel=1e-7)
        assert outage["cost_per_random_outage"] == pytest.approx(random, rel=1e-7)
        first = option["cash_flow"][1]
        expected = ((first["failures"] - 0.4) * wear + 0.4 * random) * 1.02
        assert first["interruptions"] == pytest.approx(expected, rel=1e-7)
        for simulated, exact in (
            (option["total_cost"], option["expected"]["total"]),
            (option["saving"], option["mean_saving"]),
        ):
            assert abs(simulated["mean"] - exact) <= 4 * simulated["standard_error"]


def warned(result):
    return {warning["code"]: warning["values"] for warning in result["warnings"]}


def test_a_customer_mix_is_priced_over_the_durations(api, body):
    fewer = {"customer_mix": {"waiting": MIX["waiting"]}}
    request = by_mix(body, remote={"switching_minutes": 5}, same={}, fewer=fewer)
    result = run_analysis(api, "cost-benefit", request)
    loads = [mix_loads(60), mix_loads(5), mix_loads(60), mix_loads(60)[:1]]
    check(result, [[(1, each)] for each in loads])
    assert abs(price(loads[0], WEAR.mean()) / integrated(loads[0], WEAR) - 1) > 0.05
    _, remote, same, _ = result["alternatives"]
    assert (same["saving"]["mean"], same["saving"]["std"]) == (0, 0)
    bars = {bar["input"]: bar for bar in remote["tornado"]}
    assert bars["interruption_cost"]["saving_at_high"] == pytest.approx(1.2 * remote["mean_saving"])
    assert "switching_minutes" in bars
    differs = {"alternative": "fewer", "before_kw": 1250, "after_kw": 200}
    assert warned(result)["mix_load_differs"] == differs
    assert "tariff_prices_not_indexed" not in warned(result)
    assert "no-2017" in [used["name"] for used in result["parameters"]]


def test_a_linear_tariff_gives_what_the_same_costs_per_hour_give(api, body, analyse):
    name = unique("linear")
    tariff = {"name": name, "content": {"groups": {"all": {"per_kwh": 10}}}}
    ok(api.post("/v1/parameters/tariffs", json=tariff), 201)
    mix = {
        "waiting": [{"group": "all", "average_kw": 50.5}],
        "upstream": [{"group": "all", "average_kw": 4150}],
    }
    request = priced(body, {}, tariff={"name": name}, customer_mix=mix, switching_minutes=60)
    typed = request | {"operation": body["operation"] | {"random_failures_per_year": 0.4}}
    ours, theirs = (analyse(each).alternatives[0] for each in (request, typed))
    assert ours.expected.interruptions == pytest.approx(theirs.expected.interruptions, rel=1e-9)
    assert dict(ours.total_cost) == pytest.approx(dict(theirs.total_cost), rel=1e-6)


def test_a_new_switch_and_tie_in_the_stored_network(api, body):
    idle = SWITCH | {"branch": "T", "end": "to", "device": "manual"}
    request = by_network(body, feeder(api), switch=[SWITCH], both=[SWITCH, TIE], idle=[idle])
    result = run_analysis(api, "cost-benefit", request)
    today, beyond = [(1, feeder_loads(45))], (0.75, feeder_loads(5, 5))
    with_switch, with_tie = (0.25, feeder_loads(45)), (0.25, feeder_loads(45, c=5))
    check(result, [today, [with_switch, beyond], [with_tie, beyond], today])
    assert result["alternatives"][3]["saving"]["std"] == 0
    assert warned(result)["edits_change_nothing"] == {"alternative": "idle"}
    assert warned(result)["network_length_differs"] == {"network_km": 4, "line_km": 1.22}


def test_a_notified_outage_cuts_off_those_who_would_wait_in_the_stored_network(api, body):
    request = by_network(body, feeder(api), switch=[SWITCH])
    request["alternatives"].insert(0, {"name": "today"})
    request |= {"iterations": 10, "reference": "today", "timing": {"latest_start_year": 3}}
    request["line"]["components"] = []
    request["operation"]["random_failures_per_year"] = 0
    request["economics"] |= {"discount_rate": 0.05, "inflation": 0}
    work = {"kind": "other", "year": 2, "every_years": 1, "until_year": 2}
    for alternative in request["alternatives"]:
        alternative["actions"] = [work | {"notified_outage": {"count": 2, "hours": 3}}]
    groups = ok(api.get("/v1/parameters/tariffs/no-2017"))["content"]["groups"]
    at_b, at_c = (
        2 * groups[load[0]]["notified_factor"] * price([load], 3) / 1.05**2
        for load in feeder_loads(0)[1:]
    )
    _, today, switch = run_analysis(api, "cost-benefit", request)["alternatives"]
    assert today["actions"][0]["notified_outage_cost"] == pytest.approx(at_b + at_c)
    # With the switch, B waits only for work on L1, which is a quarter of the length.
    assert switch["actions"][0]["notified_outage_cost"] == pytest.approx(at_b / 4 + at_c)
    savings = [year["saving"] for year in switch["timing"]["years"]]
    assert savings == pytest.approx([0.75 * at_b] * 3 + [0], abs=1e-6)


def test_the_spread_comes_from_each_drawn_place_and_duration(api, body, analyse):
    """A year's cost is compound Poisson, so its variance is the rate times the mean square."""
    request = by_network(body, feeder(api), switch=[SWITCH]) | {"iterations": 400_000}
    request["line"]["components"] = []
    free = {"repair_cost_per_hour": 0, "material_cost_per_failure": 0}
    request["economics"] |= free | {"horizon_years": 1, "discount_rate": 0, "inflation": 0}
    request["operation"]["random_failures_per_year"] = 5
    places = [(0.25, feeder_loads(45)), (0.75, feeder_loads(5, 5))]
    square = sum(share * integrated(loads, RANDOM, power=2) for share, loads in places)
    spread = analyse(request).alternatives[1].total_cost
    assert spread.std == pytest.approx(math.sqrt(5 * square), rel=0.02)


def test_a_fuse_that_may_fail_and_a_tie_that_may_not_work(api, body):
    ties = [{"id": "X", "from_node": "C", "to_node": "D", "device": "remote"}]
    chances = {"fuse_success_probability": 0.9, "transfer_probability": 0.6}
    network = feeder(api, device="fuse", ties=ties, **chances)
    times = {"switching_minutes": {"remote": 2, "mixed": 30, "manual": 90}}
    request = by_network(body, network, times | {"branch_ids": ["L1"]}, switch=[SWITCH])
    above = (0.1, feeder_loads(30)[:1])
    after = [(0.6, feeder_loads(0, c=2)[1:]), (0.4, feeder_loads(0)[1:]), above]
    check(run_analysis(api, "cost-benefit", request), [[(1, feeder_loads(0)[1:]), above], after])


def test_gaps_in_the_loads_are_filled_as_asked_or_named(api, body, freeze):
    network = feeder(api, last_load={"group": None, "reference_mw": None})
    refused = problem(api.post(PATH, json=by_network(body, network)), 422, "unknown_customer_group")
    assert "'C'" in str(refused)
    for link, kw in (({}, 50), ({"reference_load_factor": 3}, 150)):
        inputs = freeze(by_network(body, network, link | {"default_group": "agriculture"}))
        (loads,) = inputs.interruptions.loads[0]
        assert [each.load_kw for each in loads if each.group == "agriculture"] == [kw]
        assert ("reference_load_missing" in [w.code for w in inputs.warnings]) == (not link)


def test_what_a_cost_source_lacks_is_assumed(api, body):
    def operation(request, lacking):
        request |= {"operation": request["operation"] | {lacking: None}, "iterations": 1}
        return run_analysis(api, "cost-benefit", request)["assumptions"]["operation"][lacking]

    assert operation(by_mix(body), "tariff")["name"] == "no-2017"
    assert operation(by_mix(body), "switching_minutes") == 60
    assert operation(body, "upstream_cost_per_hour") == 0


def test_bad_requests_name_their_field(api, body):
    network, mix = feeder(api), by_mix(body)

    def having(request, **fields):
        return request | {"operation": request["operation"] | fields}

    def waiting(**load):
        return having(mix, customer_mix={"waiting": [load]})

    change, load = "alternatives[0].operation", "operation.customer_mix.waiting[0]"
    for request, field in [
        (having(body, tariff=TARIFF), "operation"),
        (having(mix, upstream_cost_per_hour=5), "operation"),
        (having(mix, tariff={"name": "se-2014"}), "operation.tariff"),
        (having(by_network(body, network), switching_minutes=5), "operation"),
        (mix | {"method": "spreadsheet"}, "method"),
        (mix | {"economics": body["economics"] | {"currency": "SEK"}}, "operation.tariff"),
        (waiting(group="shops", reference_kw=1), f"{load}.group"),
        (waiting(group="industry", average_kw=1), f"{load}.reference_kw"),
        (by_mix(body, a={"upstream_cost_per_hour": 1}), f"{change}.upstream_cost_per_hour"),
        (by_mix(body, a={"network_edits": [SWITCH]}), f"{change}.network_edits"),
        (by_network(body, network, {"branch_ids": ["L9"]}), "operation.network.branch_ids"),
        (by_network(body, network, {"branch_ids": None}), "operation.network.branch_ids"),
        (
            by_network(body, network, a=[SWITCH | {"branch": "L9"}]),
            f"{change}.network_edits[0].branch",
        ),
    ]:
        response = api.post(PATH, json=request)
        assert response.status_code == 422, field
        assert [error["field"] for error in response.json()["errors"]] == [field]


def test_the_report_and_workbook_say_where_the_cost_comes_from(api, body):
    network = feeder(api)
    request = by_network(body, network, both=[SWITCH, TIE]) | {"iterations": 100}
    request["operation"]["tariff"] = {"name": "no-2017"}
    job = finish(api, ok(api.post(PATH, json=request), 202))
    english, norwegian = (
        api.get(f"/v1/jobs/{job['id']}/report", params={"lang": lang}).text for lang in ("en", "nb")
    )
    for said in (network["name"], "no-2017", "new remote-controlled switch", "2017 level"):
        assert said in english
    for said in (network["name"], "ny fjernstyrt bryter", "2017-kroner", "husholdning"):
        assert said in norwegian
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"/v1/jobs/{job['id']}/result.xlsx").content))
    assert dict(book["Assumptions"].values)["interruption_cost.network.name"] == network["name"]


@pytest.mark.slow
def test_an_assessment_takes_the_linked_branches_and_notices_a_changed_network(api, body):
    line, _ = assessments.graded_line(api)
    network = feeder(api, line["id"])
    operation = by_network(body, network, {"branch_ids": None})["operation"]
    repair = assessments.REPAIR | {"operation": {"network_edits": [SWITCH]}}
    it = assessments.walk(api, line["id"], alternatives=[repair], operation=operation)
    basis = ok(api.get(f"/v1/assessments/{it['id']}/basis"))
    assert basis["result"]["assumptions"]["interruption_cost"]["network"]["branch_ids"] == [
        "L1",
        "L2",
    ]
    assert it["outdated_by"] == []
    assert "new remote-controlled switch" in api.get(f"/v1/assessments/{it['id']}/report").text
    path = f"/v1/networks/{network['id']}"
    content = ok(api.get(path))["network"]
    content["loads"][0]["reference_mw"] = 2
    ok(api.put(path, json={"name": network["name"], "network": content}))
    assert [each["code"] for each in assessments.read(api, it)["outdated_by"]] == [
        "network_changed"
    ]
    assert ok(api.get(f"/v1/assessments/{it['id']}/basis")) == basis
