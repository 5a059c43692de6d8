import os
import subprocess
import sys
from pathlib import Path
from uuid import uuid4

import pytest
from prometheus_client.parser import text_string_to_metric_families
from sqlalchemy import text

from gridlife.core.jobs import presence
from gridlife.kit.settings import Settings
from gridlife.server.monitoring import requests, state
from gridlife.server.monitoring.processes import COUNTERS, shared_counters
from tests.support.http import unique
from tests.support.waiting import eventually


def total(families, name, **labels):
    samples = (sample for family in families for sample in family.samples)
    return sum(s.value for s in samples if s.name == name and labels.items() <= s.labels.items())


def scrape(api):
    return list(text_string_to_metric_families(api.get("/metrics").text))


def test_requests_are_counted_by_template_and_made_up_names_are_not_labels(api, stack):
    made_up = unique("path")
    api.get(f"/{made_up}")
    for _ in range(3):
        api.request("GET", f"/v1/jobs/{uuid4()}/inputs")
    api.request("PROPFIND", "/v1/jobs")
    name = "gridlife_http_requests_total"
    eventually(lambda: total(scrape(api), name, method="other"), 20)
    found = scrape(stack.client(""))
    route = {"method": "GET", "route": "/v1/jobs/{id}/inputs"}
    assert total(found, name, status="404", **route) >= 3
    assert total(found, "gridlife_http_request_duration_seconds_count", **route) >= 3
    assert made_up not in str(found)
    assert total(found, "gridlife_database_up") == total(found, "gridlife_workers") == 1


@pytest.mark.slow
def test_any_process_answers_for_all_even_those_that_have_ended(monkeypatch):
    monkeypatch.setenv(COUNTERS, "restored afterwards")
    one = (
        "from gridlife.server.monitoring import requests;"
        "requests._record({'method': 'GET'}, 404, 1.5)"
    )
    with shared_counters(2):
        both = [subprocess.Popen([sys.executable, "-c", one]) for _ in range(2)]
        assert [process.wait(60) for process in both] == [0, 0]
        found = list(text_string_to_metric_families(requests.counted().decode()))
    assert total(found, "gridlife_http_requests_total") == 2
    assert total(found, "gridlife_http_request_duration_seconds_sum") == 3
    assert not Path(os.environ[COUNTERS]).exists()


def test_jobs_and_deliveries_are_measured(db, monkeypatch):
    """The rows are never committed, so no worker sees them."""
    monkeypatch.setattr(presence, "settings", lambda: Settings(database_url="unused"))
    kind = unique("kind")
    db.execute(
        text("""
        INSERT INTO jobs (kind, status, parameters, engine_version, created_by,
                          created_at, started_at, finished_at)
        SELECT :kind, status, '[]', '', '', now() - interval '1 day', now(),
               now() + seconds * interval '1 s'
        FROM (VALUES ('succeeded', 1), ('succeeded', 40), ('failed', 5), ('queued', NULL))
            AS made (status, seconds)"""),
        {"kind": kind},
    )
    db.execute(
        text("""
        WITH hook AS (
            INSERT INTO webhooks (name, url, event_types, enabled, secret)
            VALUES ('', '', '{}', true, ''), ('', '', '{}', false, '') RETURNING id, enabled)
        INSERT INTO webhook_deliveries (webhook_id, event_type, payload, created_at)
        SELECT id, '', '{}', now() - interval '1 h' * CASE WHEN enabled THEN 5 ELSE 9 END
        FROM hook""")
    )
    found = state.measure(db, [kind])
    counts = [total(found, "gridlife_jobs", kind=kind, status=s) for s in ("succeeded", "queued")]
    assert counts == [2, 1]
    duration = "gridlife_job_duration_seconds"
    assert total(found, f"{duration}_sum", kind=kind) == 41
    bounds = ("0.5", "2.0", "30.0", "120.0", "+Inf")
    assert [total(found, f"{duration}_bucket", kind=kind, le=le) for le in bounds] == [
        0,
        1,
        1,
        2,
        2,
    ]
    assert total(found, "gridlife_job_queue_age_seconds") == 86_400
    assert total(found, "gridlife_webhook_deliveries_pending") >= 1
    assert total(found, "gridlife_webhook_backlog_age_seconds") == 5 * 3600
