"""Alembic's entry point. The caller supplies the connection."""

from alembic import context

from gridlife.kit.tables import Base

given = context.config.attributes


def drafted(_: object, name: str | None, kind: str, *__: object) -> bool:
    return kind != "table" or not given.get("tables") or name in given["tables"]


context.configure(
    connection=given["connection"],
    target_metadata=Base.metadata,
    compare_server_default=True,
    include_object=drafted,
)
with context.begin_transaction():
    context.run_migrations()
