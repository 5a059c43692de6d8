"""Thin evidence leans on the kind and the grid. The figures are worked by hand."""

import json

import numpy as np
import pytest
from sqlalchemy import update

from gridlife.core.jobs.tables import JobData
from gridlife.engine.outage_shares import shrink
from tests.lifetimes.backtest.test_backtest import (
    NAME,
    WEIBULL,
    faults,
    finished,
    inline,
    poles,
    publish,
)
from tests.support.http import ok, run_analysis, unique
from tests.support.reports import Reported, records, rows, section

KINDS = {"creosote": "pole", "salt": "pole", "glass": "insulator", "blx": "conductor"}


def request(components, logged, **changed):
    """Every year counts as logged. `changed` gives a material's model other fields."""
    models = [
        {"kind": kind, "material": material, "lifetime": WEIBULL} | changed.get(material, {})
        for material, kind in KINDS.items()
    ]
    quiet = [faults(0, year=2000), faults(0, year=2009)]
    return inline(components, logged + quiet) | {"lifetime_models": {"models": models}}


def shares(api, body):
    result = run_analysis(api, NAME, body)
    return {row["material"]: row["outage_share"] for row in result["shares"]}


def test_two_steps_by_hand():
    """The grid has 3/300. The kinds have (3 + 2)/(200 + 200) and 2/(100 + 200)."""
    found = shrink(
        np.array([3.0, 0, 0, 0, 0]), np.array([100.0, 100, 0, 100, 0]), np.array([0, 0, 0, 1, 2])
    )
    unscaled = np.array([5 / 260, 2 / 260, 1 / 80, 2 / 400, 1 / 100])
    assert found.share == pytest.approx(unscaled * 3 / (700 / 260 + 0.5))
    # The first row is half of its kind, which has half the weight, and a third of the grid.
    first = 160 / 260 * (1 - 1 / 4 - 1 / 6)
    assert found.inherited[[0, 2, 4]] == pytest.approx([first, 1, 1])


def test_a_log_without_faults_leans_on_the_prior():
    found = shrink(np.zeros(2), np.array([200.0, 0]), np.array([0, 1]))
    assert found.share[1] == pytest.approx(2 / (200 + 200))
    assert 0 < found.share[0] < found.share[1]


def test_the_total_meets_any_log_and_ample_evidence_stands():
    rng = np.random.default_rng(1)
    for _ in range(200):
        wear_outs, kind = rng.uniform(50, 500, 8), rng.integers(0, 4, 8)
        logged = np.append(1.0, rng.poisson(rng.uniform(0, 5, 7)))
        assert shrink(logged, wear_outs, kind).share @ wear_outs == pytest.approx(logged.sum())
        ample = shrink(logged + 4, wear_outs, kind)
        assert ample.share == pytest.approx((logged + 4) / wear_outs)
        assert not ample.inherited.any()


def test_what_is_not_in_the_grid_inherits_and_the_report_says_so(api):
    glass = {"kind": "insulator"}
    body = request(
        [poles(), poles(material="glass") | glass], [faults(9), faults(27, "glass") | glass]
    )
    job = Reported(api, NAME, body)
    assert job.result["predicted_faults_with_shares"] == pytest.approx(36)
    assert [row[1:] for row in rows(section(job.page(), "Shares to publish"))] == [
        ["20", "100", "Not tested"],
        ["30", "0", ""],
        ["10", "0", ""],
        ["10", "100", "Not tested"],
    ]
    assert [row["inherited"] for row in records(job.workbook()["Shares"])] == [1, 0, 0, 1]
    assert "Arvet" in job.html("nb")


def test_one_early_fault_does_not_condemn_a_new_material(api):
    fleet = [poles(), poles(1, "salt", installed_year=2005)]
    found = shares(api, request(fleet, [faults(9), faults(1, "salt", 2008)]))
    assert found["creosote"] < found["salt"] < 2 * found["creosote"]


def test_a_curve_that_is_wrong_or_counts_outages_passes_nothing_on(api):
    fleet = [poles(), poles(material="salt")]
    wrong = shares(api, request(fleet, [faults(9), faults(300, "salt")]))
    assert wrong == pytest.approx({"creosote": 0.1, "salt": 1, "glass": 0.1, "blx": 0.1})
    fitted = {"failures_are": "outages"}
    found = shares(api, request(fleet, [faults(9), faults(81, "salt")], salt=fitted, blx=fitted))
    assert found == pytest.approx({"creosote": 0.1, "salt": 0.9, "glass": 0.1})


def test_chosen_shares_and_kinds_left_out_are_kept(api):
    body = request([poles()], [faults(9)], salt={"outage_share": 0.5})
    assert shares(api, body).keys() == {"creosote", "glass", "blx"}
    assert shares(api, body | {"kinds": ["pole"]}).keys() == {"creosote"}


def test_an_inherited_share_follows_the_next_back_test(api):
    name = unique("yearly")
    for logged in (9, 18):
        job = finished(api, request([poles()], [faults(logged)]))
        models = ok(publish(api, job, name), 201)["models"]
        assert [model["outage_share"] for model in models] == pytest.approx([logged / 90] * 4)
        assert [model["outage_share_inherited"] for model in models] == [True, True, False, True]


def test_a_result_stored_without_shares_is_published_with_them(api, db):
    job = finished(api, request([poles()], [faults(9)]))
    result = ok(api.get(f"/v1/jobs/{job['id']}/result"))
    del result["shares"], result["predicted_faults_with_shares"]
    stored = update(JobData).where(JobData.job_id == job["id"])
    db.execute(stored.values(result=json.dumps(result)))
    db.commit()
    assert "Shares to publish" not in api.get(f"/v1/jobs/{job['id']}/report").text
    models = ok(publish(api, job, unique("earlier")), 201)["models"]
    assert [model["outage_share"] for model in models] == pytest.approx([0.1] * 4)
