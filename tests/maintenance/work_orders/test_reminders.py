from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest
from sqlalchemy.orm import Session

from gridlife.kit.database import connect
from gridlife.kit.settings import settings
from gridlife.maintenance.work_orders.reminders import remind
from tests.maintenance.work_orders.helpers import emitted, ordered, plan, step
from tests.support import eventually, ok
from tests.support.grid import all_items, make_line

pytestmark = pytest.mark.slow

TASK = {"kind": "other", "description": "Clear the corridor"}


def test_a_worker_reminds_of_late_work(api, db):
    line = make_line(api)
    order = ordered(api, line["id"], TASK, due_on="2020-01-01")
    ordered(api, line["id"], TASK)
    [late] = all_items(api, "/v1/work-orders", line_id=line["id"], overdue=True)
    [event] = eventually(lambda: emitted(db, order, "overdue"))
    assert (event["id"], event["line_external_id"]) == (late["id"], line["external_id"])
    assert ok(api.get(f"/v1/work-orders/{order['id']}"))["version"] == order["version"]


def test_reminders_come_once_and_then_at_the_interval(new_stack, monkeypatch, request):
    own = new_stack(workers=0)
    api, engine = own.client(), connect(own.database_url)
    monkeypatch.setenv("GRIDLIFE_DATABASE_URL", own.database_url)
    request.addfinalizer(settings.cache_clear)
    request.addfinalizer(engine.dispose)
    line = make_line(api)
    order = ordered(api, line["id"], TASK, due_on="2030-01-10")
    planned = plan(api, line["id"], TASK, due_on="2030-01-10")

    def after(day, hour=12):
        """The reminders so far, once three workers have looked at that time in January."""

        def look(_):
            with Session(engine) as session, session.begin():
                remind(session, datetime(2030, 1, day, hour, tzinfo=UTC))

        with ThreadPoolExecutor(3) as pool, Session(engine) as db:
            list(pool.map(look, range(3)))
            assert emitted(db, planned, "overdue") == []
            return [(e["reminder"], e["days_overdue"]) for e in emitted(db, order, "overdue")]

    assert after(10, hour=22) == []
    assert after(10, hour=23) == after(17) == [(1, 1)]  # Midnight in Oslo.
    assert after(18) == [(1, 1), (2, 8)]
    setting = {"name": "default", "content": {"interval_days": 2}}
    ok(api.post("/v1/parameters/work-reminders", json=setting))
    assert after(19)[2:] == []
    assert after(20)[2:] == [(3, 10)]
    ok(api.patch(f"/v1/work-orders/{order['id']}", json={"due_on": "2030-01-24"}))
    assert after(24)[3:] == []
    assert after(25)[3:] == [(1, 1)]
    ok(step(api, order, "complete"))
    assert after(31)[4:] == []
