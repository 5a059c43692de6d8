"""The analyses that rest on a stored set read it alike."""

import pytest

from tests.support.http import ok, problem, run_analysis

CALIBRATION = {
    "first_year": 2025,
    "rates": [{"from_year": 2025, "percent_per_year": 5}],
    "replications": 2,
    "seed": 1,
}
POLES = [(1965, None, 30), (1975, None, 90), (1950, 2020, 200), (2010, 2020, 1)]


def stored(network, rows, kind="pole", material="creosote", unit="piece"):
    lines = [
        f"@,@-{n},{kind},{material},{a},{b or ''},{q},{unit}" for n, (a, b, q) in enumerate(rows)
    ]
    head = "line,component,kind,material,installed_year,retired_year,quantity,unit"
    network.load("\n".join([head, *lines]))
    network.divide({"All": {"kinds": [kind], "materials": [material]}}, unit=unit)
    return {"cohort_set_id": network.set_id}


def listed(rows):
    return {
        "in_service": [{"installed_year": a, "quantity": q} for a, b, q in rows if not b],
        "retired": [
            {"installed_year": a, "retired_year": b, "quantity": q} for a, b, q in rows if b
        ],
    }


def test_retirement_statistics_count_every_piece(api, network):
    assets = dict(
        zip(("installed_year", "retired_year", "quantity"), zip(*POLES, strict=True), strict=True)
    )
    populations = [
        {"name": "Stored"} | stored(network, POLES),
        {"name": "Inline", "unit": "Pieces", "assets": assets},
        {"name": "Pipes", "unit": "m", "assets": assets},
    ]
    found = run_analysis(api, "retirement-statistics", {"populations": populations})["populations"]
    assert [each["retired_count"] for each in found] == [201, 201, 2]
    mean = (200 * 70 + 10) / 201
    assert [each["pooled"]["mean_age_years"] for each in found] == pytest.approx([mean, mean, 40])


@pytest.mark.slow
def test_calibration_is_the_same_however_pieces_are_grouped(api, network):
    apart = listed([(a, b, 1) for a, b, count in POLES for _ in range(count)])
    bodies = [apart, listed(POLES) | {"unit": "piece"}, stored(network, POLES) | {"cohort": "All"}]
    single, *grouped = (run_analysis(api, "cohort-calibration", CALIBRATION | b) for b in bodies)
    for result in grouped:
        assert (result["in_service"]["count"], result["retired"]["count"]) == (120, 201)
        for age in ("t100_years", "t50_years", "t10_years"):
            assert result[age] == single[age]


def test_too_many_pieces_are_refused_only_where_they_are_counted(api, network):
    source = stored(network, [(1980, None, 990_000), (1970, 2020, 110_000)])
    for name, body in [
        ("cohort-calibration", CALIBRATION | source | {"cohort": "All"}),
        ("retirement-statistics", {"populations": [{"name": "A"} | source]}),
    ]:
        problem(api.post(f"/v1/analyses/{name}", json=body), 422, "too_many_assets")
    result = run_analysis(api, "service-level", source | {"last_year": 2020})
    assert result["networks"][0]["renewal_rate_percent"] == pytest.approx(10)


def test_calibration_shows_the_stored_lifetime_model(api, network):
    body = CALIBRATION | stored(network, POLES[:1]) | {"cohort": "All"}
    result = run_analysis(api, "cohort-calibration", body)
    assert result["expert"] == {"family": "weibull", "shape": 4.65, "scale_years": 73.83}
    assert "lifetime_from_models" in [each["code"] for each in result["warnings"]]
    own = {"family": "weibull", "shape": 3, "scale_years": 80}
    assert run_analysis(api, "cohort-calibration", body | {"expert": own})["expert"] == own


@pytest.mark.parametrize(
    ("since", "rates", "mean", "grade"),
    [(None, [None, None, 1], 1, "deficient"), (2023, [0, 0, 1], 1 / 3, "poor")],
)
def test_renewal_before_the_records_is_unknown(api, network, since, rates, mean, grade):
    body = stored(network, [(1980, None, 9900), (1980, 2025, 100)], "pipe", "pvc", "m")
    body |= {"last_year": 2025, "water_loss_percent": 45, "leak_repairs_per_km_year": 0.2}
    result = run_analysis(api, "service-level", body | {"retirements_first_year": since})
    (whole,) = result["networks"]
    assert [row["renewal_rate_percent"] for row in whole["years"][-3:]] == pytest.approx(rates)
    assert whole["renewal_rate_percent"] == pytest.approx(mean)
    assert result["water_benchmark"]["grade"] == grade
    assert ("retirements_start_late" in [w["code"] for w in result["warnings"]]) == (since is None)


def test_metres_may_be_replaced_by_kilometres(api, network):
    network.add(quantity=2000)
    life = {"lifetime": {"family": "weibull", "shape": 3, "scale_years": 80}}
    old = {"name": "Old", "unit": "m", "rules": [{}], "replaced_by": "New"} | life
    new = {"name": "New", "unit": "km", "rules": [], "unit_cost": 5e6} | life
    years = []
    for unit in ("m", "km"):
        body = {"cohort_set_id": ok(network.post(old | {"unit": unit}, new), 201)["id"]}
        years.append(run_analysis(api, "cohort-forecast", body | {"horizon_years": 10})["years"][0])
    mixed, alike = years
    assert mixed["need"] == pytest.approx(alike["need"])
    assert mixed["cost"] == pytest.approx(5e6 * alike["need"])
    assert mixed["need"] > 0
