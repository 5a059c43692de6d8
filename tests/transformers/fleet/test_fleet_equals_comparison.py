"""The ranking's shortcut gives what each unit's own comparison gives."""

import pytest

from tests.support.http import ok, run_analysis, unique
from tests.transformers.fleet.fleet import (
    AS_OF,
    HOT,
    SCENARIOS,
    Y,
    estimate,
    measures,
    rank,
    set_costs,
    unit,
)

TERMS = {"horizon_years": 25, "discount_rate": 0.06, "inflation": 0.02}
BY_MODEL = {"scenarios": SCENARIOS, "probabilities_by_model": {"core_currents": [0.1, 0.9]}}


@pytest.mark.parametrize("own", [None, BY_MODEL], ids=["defaults", "costs by model"])
def test_each_measure_in_each_year(api, own):
    district = unique("district")
    id = unit(api, district, "T1", oil=3, ppm=HOT, rating_mva=50, leakage_flux=True)
    estimate(api, id, "core_currents", 14, 5)
    if own:
        set_costs(api, id, own, monitored_probabilities=[0.95, 0.05])
    costs = ok(api.get(f"/v1/transformers/{id}/costs"))
    [ranked] = rank(api, district, plan_years=4, **TERMS)["transformers"]
    milder = {"probabilities": costs["monitored_probabilities"], "lasts_years": 10}
    effects = {
        "regenerate": {"state_after": {"insulation_ageing": {"grade": "2+"}}},
        "rehabilitate core": {
            "state_after": {"core_currents": {"mean_years": 20, "p10_years": 10}}
        },
        "monitor": {"consequences_after": milder | {"models": ["core_currents"]}},
        "replace": {"replaces_unit": True},
    }
    offered = measures(ranked)
    assert list(offered) == list(effects)
    alternatives = [{"name": "nothing", "measures": []}]
    for name, effect in effects.items():
        priced = {field: offered[name][field] for field in ("name", "cost", "economic_life_years")}
        alternatives += [
            {"name": f"{name} {year}", "measures": [priced | effect | {"year": year}]}
            for year in range(Y, Y + 4)
        ]
    request = {"transformer_id": id, "as_of": AS_OF, "first_year": Y, **TERMS}
    request |= {"consequences": costs["consequences"], "alternatives": alternatives}
    compared = run_analysis(
        api, "transformer-comparison", request | {"iterations": 0, "reruns": False}
    )
    nothing, *others = compared["alternatives"]
    assert ranked["risk_present_value"] == pytest.approx(nothing["expected"]["total"], abs=0.05)
    benefits = [benefit for each in offered.values() for benefit in each["benefits"]]
    assert benefits == pytest.approx([each["net_benefit"] for each in others], abs=0.05)
