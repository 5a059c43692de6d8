"""The one way by which many lines, pylons and components enter the register."""

from collections.abc import Iterable, Mapping
from typing import Any

from sqlalchemy.orm import Session

from gridlife.jobs.kinds import Progress
from gridlife.register_import.schemas import RegisterImportResult, RegisterUpsertOptions


def upsert(
    session: Session,
    records: Iterable[Mapping[str, Any]],
    options: RegisterUpsertOptions,
    progress: Progress = lambda _: None,
) -> RegisterImportResult:
    """Create and correct what the records describe, in the caller's transaction.

    A record is a GeoJSON feature, or a row keyed by the names in `columns.py` (or by those that
    `options.mapping` gives). Records are read once, one at a time, before anything is changed.
    Bad records are listed in the result; options that cannot be followed raise `Invalid`.
    """
    raise NotImplementedError
