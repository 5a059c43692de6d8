import copy
import random

import pytest

from gridlife.reliability.networks.feeders import components, feeders_of
from gridlife.reliability.networks.loops import on_cycles
from gridlife.reliability.networks.schemas import EXAMPLE, NetworkContent
from tests.support.http import ok, problem, run_analysis, unique


def branch(id, start, end, near=None, far=None, **more):
    ends = {"from_node": start, "to_node": end, "from_device": near, "to_device": far}
    return {"id": id, "length_km": 1, "faults_per_km_year": 0.1, "repair_hours": 4} | ends | more


def load(node, customers):
    return {"node": node, "customers": customers, "average_mw": 0.1}


def create(api, network, **more):
    return api.post("/v1/networks", json={"name": "Test", "network": network, **more})


def test_a_network_is_stored_listed_and_replaced(api, client_for):
    key = unique("net")
    made = ok(create(api, EXAMPLE, external_id=key), 201)
    url = f"/v1/networks/{made['id']}"
    assert (made["totals"]["length_km"], made["totals"]["customers"]) == (5, 160)
    assert ok(api.get("/v1/networks", params={"external_id": key}))["items"] == [made]
    assert "network" not in made
    problem(create(api, EXAMPLE, external_id=key), 409)

    read = api.get(url)
    content = ok(read)["network"]
    assert NetworkContent(**content) == NetworkContent(**EXAMPLE)
    content["branches"][1]["id"] = "only-in-the-content"
    body, seen = {"name": "New", "network": content}, {"If-Match": read.headers["ETag"]}
    problem(client_for("reader").put(url, json=body), 403)
    assert ok(api.put(url, json=body, headers=seen))["version"] == 2
    problem(api.put(url, json=body, headers=seen), 412)
    assert ok(api.get(url))["network"] == content

    log = api.get("/v1/changes", params={"record_id": made["id"]})
    assert made["content_sha256"] in log.text
    assert "only-in-the-content" not in log.text


def test_branches_share_a_line_named_either_way(api):
    line = ok(api.post("/v1/lines", json={"external_id": unique("L"), "name": "Line"}))
    network = copy.deepcopy(EXAMPLE)
    network["branches"][0]["line_id"] = line["id"]
    network["branches"][1]["line_external_id"] = line["external_id"]
    stored = ok(api.get(f"/v1/networks/{ok(create(api, network))['id']}"))["network"]
    links = [(b["line_id"], b["line_external_id"]) for b in stored["branches"]]
    assert links == [(line["id"], line["external_id"])] * 2


@pytest.mark.parametrize(
    ("part", "change", "code", "named"),
    [
        ("branches", {"id": "B1"}, "duplicate_id", "'B1'"),
        ("branches", {"length_km": -1}, None, "length_km of 'B2'"),
        ("branches", {"from_switchgear": {"repair_hours": -1}}, None, "repair_hours of 'B2'"),
        ("branches", {"line_external_id": "no such"}, "unknown_line", "'B2'"),
        ("branches", {"from_switchgear": {"recloser": True}}, "invalid_network", "'B2'"),
        ("loads", {"node": "X"}, "unknown_node", "'X'"),
        ("loads", {"node": "A"}, "duplicate_id", "'A'"),
        ("loads", {"customers": -4}, None, "customers of 'B'"),
        ("loads", {"group": None, "groups": [{"group": "public", "share": 0.5}]}, None, "'B'"),
    ],
)
def test_refusals_name_the_element(api, part, change, code, named):
    network = copy.deepcopy(EXAMPLE)
    network[part][1] |= change
    assert named in problem(create(api, network), 422, code)["detail"]


def test_a_spare_source_is_stored_and_flagged_as_it_is_inline(api):
    network = EXAMPLE | {"sources": [*EXAMPLE["sources"], "spare"]}
    id = ok(create(api, network), 201)["id"]
    analysed = run_analysis(api, "network-reliability", {"network_id": id})
    for answer in (ok(api.get(f"/v1/networks/{id}/quality")), analysed):
        [warning] = [each for each in answer["warnings"] if each["code"] == "unconnected_sources"]
        assert "spare" in warning["message"]
    problem(create(api, EXAMPLE | {"sources": ["spare"]}), 422, "unknown_node")


def test_the_quality_report_accounts_for_every_feeder(api):
    network = {
        "sources": ["S"],
        "branches": [
            branch("a1", "S", "A", "breaker", feeder="East"),
            branch("a2", "A", "B", "manual"),
            branch("a3", "B", "S", None, "breaker", feeder="West"),
            branch("a4", "B", "C", "fuse"),
            branch("r1", "S", "R", "breaker", "breaker", feeder="Ring"),
            branch("r2", "S", "R", "breaker", "breaker"),
            branch("n1", "S", "N", faults_per_km_year=None, kind="cable"),
            branch("i1", "I", "J"),
        ],
        "ties": [{"id": "t", "from_node": "N", "to_node": "I"}],
        "loads": [load("S", 1), load("C", 10), load("R", 100), load("N", 1000), load("J", 10000)],
        "billing": [
            {"customers": 11200},
            {"feeder": "East", "customers": 4},
            {"feeder": "West", "customers": 6},
            {"feeder": "Gone", "customers": 89},
        ],
    }
    found = ok(api.get(f"/v1/networks/{ok(create(api, network))['id']}/quality"))
    assert {f["name"]: (f["kind"], f["branches"], f["customers"]) for f in found["feeders"]} == {
        "East + West": ("feeder", 4, 10),
        "Ring": ("feeder", 2, 100),
        "n1": ("feeder", 1, 1000),
        "i1": ("island", 1, 10000),
        "S": ("busbar", 0, 1),
    }
    assert [point["id"] for point in found["unsupplied_loads"]] == ["J"]
    assert [x["branches"] for x in found["closed_loops"]] == [["a1", "a2", "a3"], ["r1", "r2"]]
    assert [x["branches"] for x in found["false_loops"]] == [["a1", "a2", "a3"]]
    assert found["unnamed_feeders"] == found["feeders_without_breaker"] == ["n1"]
    defaults = {d["attribute"]: d["ids"] for d in found["defaulted_attributes"]}
    assert defaults.keys() == {"faults_per_km_year", "reference_mw", "group"}
    assert defaults["faults_per_km_year"] == ["n1"]
    differences = {check["feeder"]: check["difference"] for check in found["billing"]}
    assert differences == {None: -89, "East + West": 0, "Gone": -89}
    assert {"false_loops", "billed_feeders_missing"} <= {w["code"] for w in found["warnings"]}


@pytest.mark.parametrize("device", [None, "breaker"])
def test_feeders_start_at_a_busbar_behind_a_transformer(device):
    branches = [
        branch("t", "S", "Bar", device),
        branch("a", "Bar", "A", "breaker", feeder="One"),
        branch("b", "B", "Bar", None, "breaker", feeder="Two"),
    ]
    found = feeders_of(NetworkContent(sources=["S"], branches=branches, loads=[load("B", 1)]))
    assert (found.of_branch, found.of_load) == (["Bar", "One", "Two"], ["Two"])


def test_an_edge_is_in_a_loop_if_its_ends_stay_connected_without_it():
    draw = random.Random(1)
    for _ in range(30):
        pairs = [(draw.randrange(12), draw.randrange(12)) for _ in range(12)]
        without = [components(12, pairs[:i] + pairs[i + 1 :]) for i in range(12)]
        expected = {i for i, (a, b) in enumerate(pairs) if without[i][a] == without[i][b]}
        assert on_cycles(dict(enumerate(pairs))) == expected


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"code": "rates_from_set"}, "code"),
        ({"code": "fault_rate_caveat"}, "code"),
        ({"message": "x" * 10_001}, "message"),
        ({"values": {"count": 10**400}}, "values.count"),
    ],
)
def test_an_assumption_that_no_report_could_show_is_refused(api, change, field):
    assumption = {"code": "assumed_ages", "message": "Ages are guessed."} | change
    refusal = problem(create(api, EXAMPLE, assumptions=[assumption]), 422)
    assert refusal["errors"][0]["field"] == f"assumptions[0].{field}"


def test_own_assumptions_reach_the_report_as_written(api):
    own = [
        {"code": "assumed_ages", "message": "Ages are {guessed}.", "values": {"share": 0.5}},
        {"code": "assumed_load", "message": "Loads are from last winter.", "values": {}},
    ]
    id = ok(create(api, EXAMPLE, assumptions=own))["id"]
    stored = ok(api.get(f"/v1/networks/{id}"))["assumptions"]
    assert stored == [each | {"severity": "warning"} for each in own]
    ok(create(api, EXAMPLE, assumptions=stored))
    job = ok(api.post("/v1/analyses/network-reliability", json={"network_id": id}))
    ok(api.get(f"/v1/jobs/{job['id']}", params={"wait": 60}))
    page = api.get(f"/v1/jobs/{job['id']}/report", params={"lang": "nb"}).text
    assert all(assumption["message"] in page for assumption in own)
