"""Server-side cursors are planned for all their rows, whatever the connection was set to."""

import pytest
from sqlalchemy import func, select, text
from sqlalchemy.orm import Session

from gridlife.kit.database import connect

FRACTION = select(func.current_setting("cursor_tuple_fraction"))

CURSORS = {
    "yield_per": lambda db: db.execute(FRACTION.execution_options(yield_per=10)),
    "stream_results": lambda db: db.execute(FRACTION.execution_options(stream_results=True)),
    "text": lambda db: db.execute(
        text("SELECT current_setting('cursor_tuple_fraction')"), execution_options={"yield_per": 10}
    ),
    "connection": lambda db: db.connection().execution_options(yield_per=10).execute(FRACTION),
}


@pytest.fixture(scope="module")
def engine(cluster):
    engine = connect(cluster.new_database(), connections=1)
    yield engine
    engine.dispose()


@pytest.mark.parametrize("cursor", CURSORS.values(), ids=CURSORS)
def test_a_cursor_is_planned_for_every_row_in_its_own_transaction(engine, cursor):
    with Session(engine) as db:
        for _ in range(2):
            # A pooler in transaction mode may hand over a connection that has nothing set.
            db.execute(text("RESET ALL"))
            assert cursor(db).scalars().all() == ["1"]
            db.commit()
            assert db.scalar(FRACTION) == "0.1"
