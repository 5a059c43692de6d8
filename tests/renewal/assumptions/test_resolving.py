"""Which source gives each figure."""

from datetime import UTC, date, datetime
from uuid import UUID

import pytest

from gridlife.assets.faults.tables import Fault
from gridlife.kit.settings import settings
from gridlife.lifetimes.condition_models.parameters import UNCALIBRATED
from gridlife.renewal.assumptions.notices import of_figures
from gridlife.renewal.assumptions.parameters import EXAMPLES
from gridlife.renewal.assumptions.resolving import COST, DURATION, INTERVAL, resolve
from gridlife.renewal.assumptions.schemas import CompanyAssumptions
from tests.support.grid import make_line

BEFORE_ANY_FAULT = date(1801, 1, 1)


@pytest.fixture(autouse=True)
def _settings_of_the_stack(stack, monkeypatch):
    monkeypatch.setenv("GRIDLIFE_DATABASE_URL", stack.database_url)
    yield
    settings.cache_clear()


def test_a_request_for_the_line_beats_its_own_figure_which_beats_a_common_one(api, db):
    own = {COST: 700, DURATION: 90, INTERVAL: 0}
    asked, stored, bare = (UUID(make_line(api, **fields)["id"]) for fields in (own, own, {}))
    lines = resolve(
        db,
        EXAMPLES,
        BEFORE_ANY_FAULT,
        common={COST: 50},
        by_line={asked: {COST: 0}},
        line_ids=[asked, stored, bare],
        surveyed={stored: 8, bare: 6},
    ).lines
    assert [lines[id].found[COST] for id in (asked, stored, bare)] == [
        (0, "request"),
        (700, "line"),
        (50, "request"),
    ]
    assert [lines[id].found[INTERVAL] for id in (stored, bare)] == [(0, "line"), (6, "surveys")]
    hours = [each.build().mean for each in lines[stored].durations(UNCALIBRATED)]
    assert hours == pytest.approx([1.5, 1.5])
    assert lines[bare].durations(UNCALIBRATED)[0] == UNCALIBRATED.wear_outage


def test_with_nothing_given_the_examples_serve(api, db):
    id = UUID(make_line(api)["id"])
    figures = resolve(db, EXAMPLES, BEFORE_ANY_FAULT, line_ids=[id], models=UNCALIBRATED).lines[id]
    assert {each.source for each in figures.sources()} == {"example"}
    assert (figures[COST], figures[INTERVAL], figures["tariff"]) == (10_000, 10, None)


def test_the_log_gives_the_cost_from_its_counted_faults_up_to_the_day(api, db):
    """Never committed, since other tests share the log."""
    id = UUID(make_line(api)["id"])
    day = datetime(1801, 6, 1, tzinfo=UTC)
    fault = {"line_id": id, "occurred_at": day, "cause_class": "random", "duration_minutes": 90}
    uncounted = [
        {"planned": True},
        {"voided_at": day},
        {"duration_minutes": None},
        {"occurred_at": day.replace(year=1803)},
    ]
    db.add_all(Fault(**fault | more, cost=50_000) for more in uncounted)
    db.add_all([Fault(**fault, cost=3000), Fault(**fault, cost=6000), Fault(**fault)])
    company = CompanyAssumptions(operation={"upstream_cost_per_hour": 40_000})
    resolved = resolve(db, company, date(1802, 1, 1), line_ids=[id])
    figures = resolved.lines[id]
    assert (figures.found[COST], figures["upstream_cost_per_hour"]) == ((3000, "fault_log"), 0)
    assert "few_logged_costs" in [each.code for each in of_figures(resolved, figures.sources())]
