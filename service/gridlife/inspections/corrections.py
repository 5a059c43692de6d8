"""Which observations a correction has superseded.

That follows from the stored observations alone, and so not from the order they arrived in.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from uuid import UUID

from sqlalchemy import text
from sqlalchemy.orm import Session

from gridlife.kit.database import lock
from gridlife.kit.tables import Json

LOCK = "observations/corrections"
"""Held alone to correct or review, and shared to add plain observations. So of a correction and
its original that arrive at once, the later to commit sees the other."""

_SHARE_LOCK = text("SELECT pg_advisory_xact_lock_shared(hashtextextended(:name, 0))")
_FAMILIES = text("""
    WITH RECURSIVE family (id) AS (
        SELECT corrects_id FROM observations
        WHERE corrects_id IS NOT NULL AND (id = ANY(:ids) OR corrects_id = ANY(:ids))
        UNION
        SELECT kin.id FROM family, LATERAL (
            SELECT corrects_id FROM observations WHERE id = family.id AND corrects_id IS NOT NULL
            UNION ALL
            SELECT id FROM observations WHERE corrects_id = family.id
        ) AS kin (id)
    )
    SELECT id, corrects_id, status = 'accepted' AS accepted, withdraws, superseded
    FROM observations WHERE id = ANY(ARRAY(SELECT id FROM family))
""")
_TURN = text("UPDATE observations SET superseded = NOT superseded WHERE id = ANY(:ids)")


@dataclass
class Arrivals:
    """What a transaction has stored or accepted."""

    ids: list[UUID] = field(default_factory=list)
    findings: set[UUID] = field(default_factory=set)
    """Those that count unless they are superseded."""
    corrects: bool = False

    def add(self, row: Json) -> None:
        self.ids.append(row["id"])
        self.corrects |= row["corrects_id"] is not None
        if row["status"] == "accepted" and not row["withdraws"]:
            self.findings.add(row["id"])


def superseded(corrects: Mapping[UUID, UUID], accepted: Iterable[UUID]) -> set[UUID]:
    """All that lies behind an accepted correction, along its chain.

    Corrections in a circle have no last word, so they do not supersede each other.
    """
    circling: set[UUID] = set()
    reached_from: dict[UUID, UUID] = {}
    for start in corrects:
        at = start
        while at in corrects and at not in reached_from:
            reached_from[at], at = start, corrects[at]
        while reached_from.get(at) == start and at not in circling:
            circling.add(at)
            at = corrects[at]

    behind: set[UUID] = set()
    for at in set(accepted) - circling:
        while at in corrects and (at := corrects[at]) not in behind:
            behind.add(at)
    return behind


def settle(session: Session, arrivals: Arrivals) -> set[UUID]:
    """Mark what is now superseded. Gives the observations that started or stopped counting.

    Call it last: an insert made under the lock could wait for an upload that waits for the lock.
    """
    if not arrivals.ids:
        return set()
    if arrivals.corrects:
        lock(session, LOCK)
    else:
        session.execute(_SHARE_LOCK, {"name": LOCK})
    rows = session.execute(_FAMILIES, {"ids": arrivals.ids}).all()
    behind = superseded(
        {row.id: row.corrects_id for row in rows if row.corrects_id},
        (row.id for row in rows if row.accepted),
    )
    turned = [row for row in rows if row.superseded != (row.id in behind)]
    if turned:
        session.execute(_TURN, {"ids": [row.id for row in turned]})
    earlier = {row.id for row in turned if row.accepted and not row.withdraws} - arrivals.findings
    return earlier | (arrivals.findings - behind)
