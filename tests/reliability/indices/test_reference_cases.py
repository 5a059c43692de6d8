"""Well-known and worked networks, through the API.

`cases.json` holds RBTS Bus 2 (Allan et al., 1991), the four-load-point and dual-feeder examples of
Billinton and Allan, SINTEF's CINELDI system, and small constructed networks. No value was read in
its original publication. Those of RBTS and CINELDI are second-hand: the results and quotations of
the program Extended-RELRAD. Those of Billinton and Allan, and most of their inputs, are quoted from
memory and not checked against the book; one variant's total is from SINTEF's RelDist.jl. Every
value was recomputed independently to more digits, and its tolerance covers the source's rounding.
"""

import io
import json
import zipfile
from pathlib import Path

import pytest

from tests.support.http import finish, ok, run_analysis

BOOK = json.loads(Path(__file__).with_name("cases.json").read_text())
DEVICES = {"B": "breaker", "F": "fuse", "M": "manual", "R": "remote", "-": None}


def request_of(case):
    given, variant = BOOK["networks"][case["network"]], case["variant"]

    def failure(kind):
        if not isinstance(kind, str):
            return kind
        rate, hours = given["types"][kind]
        return rate, variant.get("repair_h", {}).get(kind, hours)

    def fault(kind):
        return dict(zip(("faults_per_year", "repair_hours"), failure(kind), strict=True))

    def device(name, code):
        code = variant.get("replace_devices", {}).get(code, code)
        return DEVICES[variant.get("set_devices", {}).get(name, code)]

    branches = {
        id: {"id": id, "from_node": start, "to_node": end, "length_km": km}
        | dict(zip(("faults_per_km_year", "repair_hours"), failure(kind), strict=True))
        | {"from_device": device(f"{id}:from", near), "to_device": device(f"{id}:to", far)}
        for id, start, end, km, kind, near, far in given["branches"]
    }
    points = [{"node": load[0]} | fault(load[3]) for load in given["loads"] if any(load[3:])]
    for place, kind in given.get("point_faults", []):
        if ":" in place:
            branch, end = place.split(":")
            branches[branch][f"{end}_switchgear"] = fault(kind)
        else:
            points.append({"node": place} | fault(kind))
    network = {
        "sources": given["sources"],
        "branches": list(branches.values()),
        "ties": [
            {"id": id, "from_node": start, "to_node": end, "device": device(id, code)}
            for id, start, end, code in ([] if variant.get("no_ties") else given.get("ties", []))
        ],
        "loads": [
            {"node": node, "customers": customers, "average_mw": mw}
            for node, customers, mw, *_ in given["loads"]
        ],
        "point_faults": points,
        "fuse_success_probability": variant.get("fuse_success", 1),
        "transfer_probability": variant.get("transfer_probability", 1),
    }
    minutes = {name: hours * 60 for name, hours in given["switching_h"].items()}
    return {"switching_minutes": minutes, "network": network}


def figures(result):
    indices, points = result["indices"], result["experienced"]["load_points"]
    caused = {each["id"]: each["customer_hours"] for each in result["caused"]["components"]}
    return {
        "SAIFI": indices["saifi"],
        "SAIDI": indices["saidi_hours"],
        "CAIDI": indices["caidi_hours"],
        "ASAI": indices["asai"],
        "ENS": indices["ens_mwh"],
        "lambda": [point["interruptions_per_year"] for point in points],
        "U": [point["outage_hours_per_year"] for point in points],
        "sum_U": sum(point["outage_hours_per_year"] for point in points),
        "customer_hours_caused_by_S1_S4_S18_S29_LP1": [
            caused.get(id) for id in ("S1", "S4", "S18", "S29", "LP1")
        ],
    }


@pytest.mark.slow
@pytest.mark.parametrize("case", BOOK["cases"], ids=lambda case: case["id"])
def test_case(api, case):
    body = request_of(case)
    found = figures(run_analysis(api, "network-reliability", body))
    if "first_order_U" in case["checks"]:
        single = run_analysis(api, "network-reliability", body | {"overlapping_faults": False})
        found |= {f"first_order_{name}": value for name, value in figures(single).items()}
        assert "overlaps_left_out" in [warning["code"] for warning in single["warnings"]]
    for name, check in case["checks"].items():
        assert found[name] == pytest.approx(check["value"], abs=check["tolerance"]), name


def test_the_cineldi_files_as_imported(api, shared_data):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for path in (shared_data / "cineldi").glob("*.csv"):
            archive.write(path, path.name)
    job = finish(api, ok(api.post("/v1/imports/network", content=packed.getvalue()), 202))
    id = ok(api.get(f"/v1/jobs/{job['id']}/result"))["network_id"]
    [case] = [case for case in BOOK["cases"] if case["id"] == "cineldi"]
    tabulated = request_of(case)
    times = {"switching_minutes": tabulated["switching_minutes"]}

    result = run_analysis(api, "network-reliability", times | {"network_id": id, "tariff": {}})
    assert result["faults_per_year"] == pytest.approx(0.860052, abs=1e-6)
    assert result["indices"]["interruption_cost"] > 0
    assert "assumed_customers" in [warning["code"] for warning in result["warnings"]]

    network = ok(api.get(f"/v1/networks/{id}"))["network"]
    for branch in network["branches"]:
        branch["temporary_faults_per_km_year"] = None
    permanent = run_analysis(api, "network-reliability", times | {"network": network})
    points = permanent["experienced"]["load_points"]
    nodes = [load["node"] for load in tabulated["network"]["loads"]]
    hours = dict(zip(nodes, case["checks"]["U"]["value"], strict=True))
    found = {point["node"]: point["outage_hours_per_year"] for point in points}
    assert found == pytest.approx(hours, abs=case["checks"]["U"]["tolerance"])
