"""Reading the register as it was at one moment, however many queries that takes."""

from sqlalchemy.orm import Session


def hold_still(session: Session) -> None:
    """Call it before the session's first query."""
    session.connection(execution_options={"isolation_level": "REPEATABLE READ"})
