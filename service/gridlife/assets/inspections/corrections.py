"""Which observations a correction has superseded.

That follows from the stored observations alone, and so not from the order they arrived in.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from sqlalchemy import text
from sqlalchemy.orm import Session

from gridlife.assets.inspections.held import announce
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
    SELECT id, corrects_id, status = 'accepted' AS accepted, withdraws, superseded,
        sent_by_id, corrects_own_only, reviewed_at IS NOT NULL AS reviewed
    FROM observations WHERE id = ANY(ARRAY(SELECT id FROM family))
""")
_HOLD = text("""
    UPDATE observations SET status = 'held', held_reason = 'corrects_another_sender'
    WHERE id = ANY(:ids)
""")
_TURN = text("UPDATE observations SET superseded = NOT superseded WHERE id = ANY(:ids)")


@dataclass
class Arrivals:
    """What a transaction has stored or accepted."""

    ids: list[UUID] = field(default_factory=list)
    findings: set[UUID] = field(default_factory=set)
    """Those that count unless they are superseded."""
    held: set[UUID] = field(default_factory=set)
    corrects: bool = False

    def add(self, row: Json) -> None:
        self.ids.append(row["id"])
        self.corrects |= row["corrects_id"] is not None
        if row["status"] == "held":
            self.held.add(row["id"])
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


def _overreaching(rows: Sequence[Any]) -> set[UUID]:
    """Inspectors' corrections that would, with no review, supersede what another key sent.

    That includes doing so by way of the key's own earlier corrections.
    """
    corrections_of = defaultdict(list)
    for row in rows:
        if not (row.reviewed and row.accepted):
            corrections_of[row.corrects_id].append(row)
    reaching = [
        each for row in rows for each in corrections_of[row.id] if each.sent_by_id != row.sent_by_id
    ]
    found = {}
    while reaching:
        if (row := reaching.pop()).id not in found:
            found[row.id] = row
            reaching += corrections_of[row.id]
    return {id for id, row in found.items() if row.corrects_own_only and row.accepted}


def rivals(session: Session, ids: list[UUID]) -> dict[UUID, list[UUID]]:
    """For each last word on an observation that has several: all of them.

    Withdrawing a correction takes that word back, and so is no rival.
    """
    rows = session.execute(_FAMILIES, {"ids": ids}).all() if ids else []
    corrects = {row.id: row.corrects_id for row in rows if row.corrects_id}
    last_words = defaultdict(list)
    for row in sorted(rows, key=lambda row: row.id):
        if (
            row.accepted
            and not row.superseded
            and not (row.withdraws and row.corrects_id in corrects)
        ):
            at, passed = row.id, set()
            while at in corrects and at not in passed:
                passed.add(at)
                at = corrects[at]
            last_words[min(passed) if at in passed else at].append(row)
    return {
        id: together
        for group in last_words.values()
        if len(group) > 1 and not all(row.withdraws for row in group)
        for together in [[row.id for row in group]]
        for id in together
    }


def settle(session: Session, arrivals: Arrivals) -> set[UUID]:
    """Mark what is now superseded or held. Gives those that started or stopped counting.

    Call it last: an insert made under the lock could wait for an upload that waits for the lock.
    """
    if not arrivals.ids:
        return set()
    if arrivals.corrects:
        lock(session, LOCK)
    else:
        session.execute(_SHARE_LOCK, {"name": LOCK})
    rows = session.execute(_FAMILIES, {"ids": arrivals.ids}).all()
    held = _overreaching(rows)
    if held:
        session.execute(_HOLD, {"ids": list(held)})
    announce(session, arrivals.held | held)
    behind = superseded(
        {row.id: row.corrects_id for row in rows if row.corrects_id},
        (row.id for row in rows if row.accepted and row.id not in held),
    )
    turned = [row for row in rows if row.superseded != (row.id in behind)]
    if turned:
        session.execute(_TURN, {"ids": [row.id for row in turned]})
    stopped = behind | held
    earlier = {
        row.id
        for row in rows
        if row.accepted and not row.withdraws and row.superseded != (row.id in stopped)
    }
    return (earlier - arrivals.findings) | (arrivals.findings - stopped)
