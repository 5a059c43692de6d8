from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text

import gridlife.server.app  # noqa: F401  (loads every table)
from gridlife.kit.tables import Base, Stored


def test_the_tables_in_the_code_are_those_that_the_migrations_make(db):
    context = MigrationContext.configure(db.connection(), opts={"compare_server_default": True})
    assert compare_metadata(context, Base.metadata) == []


def test_every_kind_of_record_has_its_changes_logged(db):
    records = {
        m.class_.__tablename__ for m in Base.registry.mappers if issubclass(m.class_, Stored)
    }
    logged = text("SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname = 'log_update'")
    assert set(db.scalars(logged)) == records


def test_ids_are_version_7_and_rise_with_time(db):
    ids = db.scalars(
        text("SELECT new_id() FROM generate_series(1, 50) n, pg_sleep(n * 1e-6)")
    ).all()
    assert {id.version for id in ids} == {7}
    assert ids == sorted(set(ids))
