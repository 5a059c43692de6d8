"""Sending what is due. It needs Postgres alone.

Each webhook has at most one call under way among all workers, in a thread of its own that holds no
database connection meanwhile. So a slow receiver holds up only its own deliveries.
"""

import logging
import random
import threading
import time
from dataclasses import dataclass
from datetime import timedelta
from uuid import UUID

from pydantic_core import to_json
from sqlalchemy import exists, func, select
from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import Session

from gridlife.core.webhooks import signing
from gridlife.core.webhooks.schemas import DeliveryAttempt
from gridlife.core.webhooks.tables import Delivery, Webhook
from gridlife.kit import clock, outbound
from gridlife.kit.database import after_commit, transaction
from gridlife.kit.errors import GridlifeError
from gridlife.kit.settings import settings

log = logging.getLogger(__name__)

_LONGEST_RETRY_AFTER_SECONDS = 86_400
_ATTEMPTS_KEPT = 100
_GONE = 410
_DUE = (Delivery.status == "pending") & (Delivery.next_attempt_at <= func.now())
_UNDER_WAY = Delivery.claimed_until > func.now()


@dataclass(frozen=True)
class _Claim:
    webhook: Webhook
    delivery: Delivery


def send_due(session: Session) -> None:
    own = Delivery.webhook_id == Webhook.id
    waiting = select(Webhook.id).where(
        Webhook.enabled, exists().where(own, _DUE), ~exists().where(own, _UNDER_WAY)
    )
    for webhook_id in session.scalars(waiting).all():
        if claim := _claim(session, _locked(session, webhook_id, wait=False)):
            after_commit(session, threading.Thread(target=_drain, args=(claim,), daemon=True).start)


def _locked(session: Session, webhook_id: UUID, *, wait: bool) -> Webhook | None:
    """Whoever changes a delivery locks its webhook first."""
    return session.get(
        Webhook, webhook_id, with_for_update={"key_share": True, "skip_locked": not wait}
    )


def _claim(session: Session, webhook: Webhook | None) -> _Claim | None:
    if webhook is None or not webhook.enabled:
        return None
    own = select(Delivery).filter_by(webhook_id=webhook.id).limit(1)
    if session.scalar(own.where(_UNDER_WAY)):
        return None
    delivery = session.scalar(own.where(_DUE).order_by(Delivery.next_attempt_at, Delivery.id))
    if delivery is None:
        return None
    lease = timedelta(seconds=settings().webhook_timeout_seconds + settings().job_lease_seconds)
    delivery.claimed_until = session.scalar(select(func.clock_timestamp() + lease))
    return _Claim(webhook, delivery)


def _drain(claim: _Claim | None) -> None:
    try:
        while claim is not None:
            attempt, retry_after = _send(claim)
            with transaction("gridlife") as session:
                webhook = _locked(session, claim.webhook.id, wait=True)
                delivery = session.get(Delivery, claim.delivery.id)
                if not (webhook and delivery):
                    return
                if delivery.claimed_until != claim.delivery.claimed_until:
                    return
                _record(delivery, attempt, retry_after)
                if attempt.response_status == _GONE:
                    webhook.enabled = False
                claim = _claim(session, webhook)
    except OperationalError:
        log.warning("The database was lost during a delivery, which will be sent again")


def _send(claim: _Claim) -> tuple[DeliveryAttempt, float]:
    """What came of one call, and how many seconds the receiver asked to be left alone."""
    body = to_json(claim.delivery.payload)
    attempted_at, start = clock.now(), time.monotonic()
    status, error, retry_after = None, None, 0.0
    try:
        answer = outbound.post(
            claim.webhook.url,
            body,
            headers=signing.headers(claim.webhook, claim.delivery.id, body),
            timeout_seconds=settings().webhook_timeout_seconds,
        )
        status, retry_after = answer.status, answer.retry_after_seconds or 0
        error = None if answer.ok else f"The receiver answered {status}, not 2xx."
    except GridlifeError as failure:
        error = failure.detail
    except Exception:
        log.exception("Delivery %s failed", claim.delivery.id)
        error = "The call failed. The cause is in the worker's log."
    attempt = DeliveryAttempt(
        attempted_at=attempted_at,
        duration_seconds=round(time.monotonic() - start, 3),
        response_status=status,
        error=error,
    )
    return attempt, min(retry_after, _LONGEST_RETRY_AFTER_SECONDS)


def _record(delivery: Delivery, attempt: DeliveryAttempt, retry_after: float) -> None:
    delivery.attempts = [*delivery.attempts, attempt.model_dump(mode="json")][-_ATTEMPTS_KEPT:]
    delivery.claimed_until = None
    waits = settings().webhook_retry_seconds[delivery.failures :]
    if attempt.error and waits:
        wait = max(waits[0] * random.uniform(1, 1.1), retry_after)
        delivery.failures += 1
        delivery.next_attempt_at = func.now() + timedelta(seconds=wait)
    else:
        delivery.status = "failed" if attempt.error else "delivered"
        delivery.next_attempt_at = None
