"""Small stored fleets, each in a district of its own."""

from datetime import datetime
from zoneinfo import ZoneInfo

from tests.support.http import ok, run_analysis, unique

Y = datetime.now(ZoneInfo("Europe/Oslo")).year + 1
AS_OF, SAMPLED_ON = f"{Y - 2}-12-31", f"{Y - 2}-03-01"
PATH = "/v1/analyses/transformer-ranking"
QUIET = {"h2": 20, "ch4": 10, "c2h2": 0, "c2h4": 10, "c2h6": 10, "co": 100, "co2": 1000}
HOT = QUIET | {"ch4": 300, "c2h4": 400}
ACIDITY = {1: 0.01, 2: 0.05, 3: 0.08, 4: 0.15, 5: 0.15}
SCENARIOS = [
    {"name": "Winding", "probability": 0.75, "repair_cost": 1e6, "outage_cost": 2e6},
    {"name": "Unit", "probability": 0.25, "repair_cost": 5e6, "outage_cost": 6e6},
]
"""A failure costs 2 million in repair and 3 million in outage."""


def unit(api, district, name, oil=2, ppm=QUIET, year=1980, on=SAMPLED_ON, **design):
    """With one sample, unless `oil` is None."""
    body = {"name": name, "site": unique("site"), "district": district, "installed_year": year}
    design = {"role": "grid", "rating_mva": 20} | design
    id = ok(api.post("/v1/transformers", json=body | {"design": design}), 201)["id"]
    if oil:
        tests = {"acidity_mg_koh_per_g": ACIDITY[oil], "interfacial_tension_mn_per_m": 40}
        tests |= {"breakdown_kv": 70, "water_at_60c_ppm": 10}
        if oil == 5:
            tests["interfacial_tension_mn_per_m"] = 15
        sample = {"transformer_id": id, "sampled_on": on, "ppm": ppm, "oil": tests}
        ok(api.post("/v1/oil-samples", json=sample), 201)
    return id


def estimate(api, id, model, mean, p10):
    state = {"mean_years": mean, "p10_years": p10}
    body = {"model": model, "state": state, "estimated_on": AS_OF, "reason": "Judged"}
    ok(api.post(f"/v1/transformers/{id}/life-estimates", json=body), 201)


def set_costs(api, id, consequences=None, **more):
    body = {"consequences": consequences or {"scenarios": SCENARIOS}} | more
    return ok(api.put(f"/v1/transformers/{id}/costs", json=body))


def body(district, **fields):
    return {"district": district, "as_of": AS_OF, "first_year": Y} | fields


def rank(api, district, **fields):
    return run_analysis(api, "transformer-ranking", body(district, **fields))


def by_label(result):
    return {each["label"]: each for each in result["transformers"]}


def measures(ranked):
    return {each["name"]: each for each in ranked["measures"]}


def codes(notices):
    return {each["code"]: each["values"] for each in notices}
