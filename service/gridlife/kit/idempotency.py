"""`Idempotency-Key`: a repeated request gets the first one's answer and creates nothing.

The key is written in the transaction of the work itself, so neither exists without the other,
and a second request that arrives meanwhile waits on the first one's row.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import delete, func
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Mapped, Session, mapped_column
from starlette.responses import Response

from gridlife.kit.errors import Invalid
from gridlife.kit.tables import Base

KEPT_FOR = timedelta(days=30)
LONGEST_KEY = 255


class IdempotencyKey(Base):
    __tablename__ = "idempotency_keys"

    caller_id: Mapped[str] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(primary_key=True)
    fingerprint: Mapped[bytes]
    status: Mapped[int | None]
    body: Mapped[bytes | None]
    created_at: Mapped[datetime] = mapped_column(server_default=func.now(), index=True)


@dataclass(frozen=True)
class Attempt:
    caller_id: str
    key: str
    fingerprint: bytes

    def earlier_answer(self, session: Session) -> Response | None:
        """The answer to an earlier request with this key; without one, the key is now taken."""
        if not 0 < len(self.key) <= LONGEST_KEY:
            raise Invalid(f"use 1 to {LONGEST_KEY} characters.", field="Idempotency-Key")
        take = insert(IdempotencyKey).values(**vars(self)).on_conflict_do_nothing()
        if session.scalar(take.returning(IdempotencyKey.key)) is not None:
            return None
        earlier = session.get_one(IdempotencyKey, (self.caller_id, self.key))
        if earlier.fingerprint != self.fingerprint:
            raise Invalid(
                "this key was used for another request. Use a new key for each new request.",
                code="idempotency_key_reused",
                field="Idempotency-Key",
            )
        return Response(
            earlier.body, earlier.status or 200, {"Idempotent-Replayed": "true"}, "application/json"
        )

    def remember(self, session: Session, response: Response, secrets: Sequence[str]) -> None:
        """Keep the answer, with null in place of the fields that must not be stored."""
        body = bytes(response.body)
        if secrets:
            body = json.dumps(json.loads(body) | dict.fromkeys(secrets)).encode()
        row = session.get_one(IdempotencyKey, (self.caller_id, self.key))
        row.status, row.body = response.status_code, body


def forget_old_keys(session: Session) -> None:
    session.execute(delete(IdempotencyKey).where(IdempotencyKey.created_at < func.now() - KEPT_FOR))
