"""Connections and transactions."""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

import psycopg
from pydantic_core import to_json
from sqlalchemy import Connection, Engine, Executable, create_engine, event, func, make_url, select
from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import Session, SessionTransaction

from gridlife.kit.settings import settings

log = logging.getLogger(__name__)

LOST = (OperationalError, psycopg.OperationalError)
"""What a lost connection raises. COPY goes past SQLAlchemy, and raises the driver's own."""

# Each end gives up on a machine that has vanished after 25 s, which frees its locks.
_KEEPALIVES = {"keepalives_idle": 10, "keepalives_interval": 5, "keepalives_count": 3}
_SESSION = {
    "timezone": "'UTC'",
    # Compiling a query takes longer than running any of ours.
    "jit": "off",
    # Or a killed process's query would run to its end, holding its locks.
    "client_connection_check_interval": "'1s'",
} | {f"tcp_{name}": str(value) for name, value in _KEEPALIVES.items()}


def _plan_for_every_row(cursor: object, *_: object) -> None:
    """Postgres plans a cursor for its first tenth, which can make the whole take quadratic time.

    Ours are read to the end. It is set in the cursor's own transaction, so no pooler can lose it.
    """
    if isinstance(cursor, psycopg.ServerCursor):
        cursor.connection.execute("SET LOCAL cursor_tuple_fraction = 1")


def connect(url: str, connections: int = 5) -> Engine:
    engine = create_engine(
        make_url(url).set(drivername="postgresql+psycopg"),
        pool_size=connections,
        pool_pre_ping=True,
        hide_parameters=True,
        json_serializer=lambda value: to_json(value).decode(),
        # Prepared statements soon get one plan for all values, which is wrong for a register
        # that grows from nothing to millions of rows in one import.
        connect_args={"connect_timeout": 5, "prepare_threshold": None, **_KEEPALIVES},
    )

    @event.listens_for(engine, "connect")
    def configure(connection: psycopg.Connection, _: object) -> None:
        connection.execute("; ".join(f"SET {name} = {to}" for name, to in _SESSION.items()))
        connection.commit()

    event.listen(engine, "do_execute", _plan_for_every_row)
    return engine


@cache
def _engine_of(process_id: int) -> Engine:
    return connect(settings().database_url.get_secret_value(), settings().database_connections)


def engine() -> Engine:
    """This process's engine. A forked worker must not use its parent's connections."""
    return _engine_of(os.getpid())


def open_session(actor: str | None = None, actor_id: str | None = None) -> Session:
    """A session whose changes are logged in the name of `actor`."""
    info: dict[str, object] = {"actor": actor, "actor_id": actor_id, "after_commit": []}
    session = Session(engine(), expire_on_commit=False, info=info)
    if actor is not None:

        @event.listens_for(session, "after_begin")
        def sign(_: Session, __: SessionTransaction, connection: Connection) -> None:
            connection.execute(
                select(
                    func.set_config("gridlife.actor", actor, True),
                    func.set_config("gridlife.actor_id", actor_id or "", True),
                )
            )

    return session


def actor_of(session: Session) -> str:
    return session.info.get("actor") or "gridlife"


def after_commit(session: Session, action: Callable[[], object]) -> None:
    """Run `action` once the transaction has committed, and never if it rolls back."""
    session.info["after_commit"].append(action)


def commit(session: Session) -> None:
    session.commit()
    actions, session.info["after_commit"] = session.info["after_commit"], []
    for action in actions:
        try:
            action()
        except Exception:  # The data is safe, so the caller must still be told of success.
            log.exception("An action after commit failed")


@contextmanager
def transaction(actor: str | None = None, actor_id: str | None = None) -> Iterator[Session]:
    """Commits at the end of the block, or rolls back on an error."""
    with open_session(actor, actor_id) as session:
        yield session
        commit(session)


def outside_transaction() -> Connection:
    """A connection on which each statement takes one exchange, with no BEGIN or COMMIT."""
    return engine().connect().execution_options(isolation_level="AUTOCOMMIT")


def execute_alone(statement: Executable) -> int:
    """Run and commit in one exchange, so that a process that freezes is left holding no lock.

    Returns the number of rows changed.
    """
    with outside_transaction() as connection:
        return connection.execute(statement).rowcount


def end_if_silent(session: Session) -> None:
    """Have Postgres roll this transaction back, and free its locks, if the process freezes."""
    session.execute(select(func.set_config("idle_in_transaction_session_timeout", "30s", True)))


def lock(session: Session, name: str) -> None:
    """Wait to be the only transaction, in any process, that holds `name`."""
    session.execute(select(func.pg_advisory_xact_lock(func.hashtextextended(name, 0))))


def try_lock(session: Session, name: str) -> bool:
    taken = select(func.pg_try_advisory_xact_lock(func.hashtextextended(name, 0)))
    return bool(session.scalar(taken))


def read_one_snapshot(session: Session) -> None:
    """Every query then sees the same moment. Call it before the session's first."""
    session.connection(execution_options={"isolation_level": "REPEATABLE READ"})
