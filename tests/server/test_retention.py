"""Only the jobs that a test ages are old enough to be pruned from the shared database."""

from contextlib import nullcontext

import pytest
from sqlalchemy import text
from sqlalchemy.orm import Session

from gridlife.core.jobs.data import job_data
from gridlife.core.jobs.tables import Job
from gridlife.kit.settings import Settings
from gridlife.server.retention import holds, pruning
from tests.lifetimes.fit.fits import fit, synthetic, upload
from tests.planning.plans.plans import Y, adopt, solve, three
from tests.planning.portfolio.test_screened import ECONOMICS
from tests.renewal.proposals.prices import COSTS
from tests.support.assessments import graded_line
from tests.support.http import finish, ok, problem, unique

RECORDS = {"records": synthetic(), "compare_families": False}


def age(db, *ids, days=366):
    old = (
        "UPDATE jobs SET finished_at = now() - :days * interval '1 day' WHERE id::text = ANY(:ids)"
    )
    db.execute(text(old), {"ids": list(ids), "days": days})
    db.commit()


@pytest.fixture
def prune(api, db, monkeypatch):
    """Runs the periodic task, and tells which of the given jobs are then pruned."""

    def run(*ids, days=365):
        chosen = Settings(database_url="unused", job_retention_days=days)
        monkeypatch.setattr(pruning, "settings", lambda: chosen)
        monkeypatch.setattr(pruning, "transaction", lambda _: nullcontext(db))
        pruning.prune_old_jobs(db)
        db.commit()
        return [bool(ok(api.get(f"/v1/jobs/{id}"))["pruned_at"]) for id in ids]

    return run


def test_every_reference_to_a_job_is_covered(db):
    """If this fails, enter the new column in `gridlife/server/retention/holds.py`."""
    references = db.execute(
        text("""
        SELECT conrelid::regclass::text, attname FROM pg_constraint
        JOIN pg_attribute ON attrelid = conrelid AND attnum = ANY(conkey)
        WHERE confrelid IN ('jobs'::regclass, 'job_data'::regclass)
        UNION
        SELECT table_name, column_name FROM information_schema.columns
        WHERE table_schema = 'public' AND column_name ~ 'job_ids?$'""")
    )
    covered = (*holds.HOLDING, *holds.PRUNED, *holds.OTHERWISE_COVERED)
    assert set(map(tuple, references)) == {(c.class_.__tablename__, c.key) for c in covered}


def test_an_old_job_is_pruned_only_when_asked_and_then_answers_410(api, db, prune):
    old, younger = solve(api, three()), solve(api, three())
    age(db, old)
    age(db, younger, days=364)
    assert Settings.model_fields["job_retention_days"].default is None
    assert prune(old, younger, days=None) == [False, False]
    assert prune(old, younger) == [True, False]
    for part in ("result", "report", "result.xlsx", "inputs"):
        problem(api.get(f"/v1/jobs/{old}/{part}"), 410, "job_pruned")
    problem(api.post(f"/v1/jobs/{old}/rerun"), 410, "job_pruned")
    problem(api.post("/v1/plans", json={"name": "Late", "job_id": old}), 410, "job_pruned")
    assert ok(api.get(f"/v1/jobs/{old}"))["status"] == "succeeded"
    ok(api.get(f"/v1/jobs/{younger}/result"))


@pytest.mark.slow
def test_a_plan_keeps_its_portfolio_and_what_that_rests_on(api, db, prune):
    line, _ = graded_line(api, (2, 4, 4))
    body = {"line_ids": [line["id"]], "plan_years": 1, "economics": ECONOMICS, "unit_costs": COSTS}
    used, unused = (
        finish(api, ok(api.post("/v1/analyses/grid-screening", json=body)))["id"] for _ in range(2)
    )
    limits = [{"year": Y, "budget": 1e7}]
    first, idle = (solve(api, [], limits, screening_job_id=id) for id in (used, unused))
    rerun = finish(api, ok(api.post(f"/v1/jobs/{first}/rerun")))["id"]
    adopt(api, rerun)

    age(db, used, unused, first, rerun)
    assert prune(used, first, rerun, unused) == [False] * 4
    age(db, idle)
    assert prune(used, first, rerun, unused, idle) == [False, False, False, True, True]
    late = {"screening_job_id": unused, "limits": limits}
    refusal = problem(api.post("/v1/analyses/portfolio", json=late), 410, "job_pruned")
    assert refusal["errors"][0]["field"] == "screening_job_id"


def test_published_fits_and_uploaded_records_are_kept(api, db, prune):
    published, unpublished = fit(api, **RECORDS)[0], fit(api, **RECORDS)[0]
    body = {"name": unique("fitted"), "kind": "pole", "material": "creosote"}
    body["failures_are"] = "outages"
    ok(api.post("/v1/lifetime-fit-publications", json=body | {"job_id": published}))
    table, _ = upload(api, b"age_years,failed\n10,1\n20,1\n30,0\n")
    age(db, published, unpublished, table)
    assert prune(published, unpublished, table) == [False, True, False]
    problem(
        api.post("/v1/lifetime-fit-publications", json=body | {"job_id": unpublished}),
        410,
        "job_pruned",
    )


def test_an_import_loses_its_file_but_not_what_it_stored(api, db, prune):
    line = unique("line")
    file = f"line,pylon,kind,material,installed_year\n{line},{line}-1,pole,creosote,1970\n"
    job = finish(api, ok(api.post("/v1/imports/register", content=file)))["id"]
    chunks = text("SELECT count(*) FROM job_file_chunks WHERE job_id = :id")
    assert db.scalar(chunks, {"id": job}) == 1
    age(db, job)
    assert prune(job) == [True]
    assert db.scalar(chunks, {"id": job}) == 0
    assert len(ok(api.get("/v1/lines", params={"external_id": line}))["items"]) == 1


def test_a_connector_keeps_its_latest_pull(api, db, prune, new_peer):
    body = {"name": "NIS", "url": new_peer().url, "retries": 0}
    pulls = f"/v1/connectors/{ok(api.post('/v1/connectors', json=body))['id']}/pulls"
    ids = [finish(api, ok(api.post(pulls)))["id"] for _ in range(2)]
    age(db, *ids)
    assert prune(*ids) == [True, False]


def test_a_job_that_a_request_is_reading_is_passed_over(api, db, database_engine, prune):
    id = solve(api, three())
    age(db, id)
    with Session(database_engine) as request:
        job_data(request, request.get_one(Job, id))
        assert prune(id) == [False]
    assert prune(id) == [True]
