from datetime import datetime
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import Field

from gridlife.kit.outbound import Url
from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import Code, Name, Record, Schema, with_example

EventTypes = Annotated[list[Name], Field(min_length=1, max_length=100)]
DeliveryStatus = Literal["pending", "delivered", "failed"]


class NewWebhook(Schema):
    model_config = with_example(
        name="NIS",
        url="https://nis.example.org/gridlife",
        event_types=["register.changed", "job.*"],
    )

    name: Name
    external_id: Name | None = None
    url: Url
    """Its host must be one that the operator has allowed."""
    event_types: EventTypes
    """Names from `GET /v1/event-types`, a family such as `job.*`, or `*`."""
    enabled: bool = True
    """While false, deliveries are made and wait."""


class WebhookChange(Schema):
    model_config = with_example(enabled=False)

    name: Name | None = None
    external_id: Name | None = None
    url: Url | None = None
    event_types: EventTypes | None = None
    enabled: bool | None = None


class Webhook(NewWebhook, Record):
    old_secret_expires_at: datetime | None
    """Until then, calls are signed with the secret before the last rotation too."""


class WebhookWithSecret(Webhook):
    secret: str | None
    """Shown this once. Null when the request is repeated with its `Idempotency-Key`."""


class SecretRotation(Schema):
    model_config = with_example(overlap_hours=24)

    overlap_hours: Annotated[float, Field(ge=0, le=720)] = 24
    """How long calls are signed with the old secret as well."""


class WebhookQuery(PageQuery):
    external_id: Name | None = None


class DeliveryAttempt(Schema):
    attempted_at: datetime
    duration_seconds: float
    response_status: int | None
    error: str | None


class Delivery(Schema):
    id: UUID
    """Sent as `webhook-id`, the same in every attempt."""
    webhook_id: UUID
    event_type: str
    payload: dict[str, Any]
    status: DeliveryStatus
    attempts: list[DeliveryAttempt]
    next_attempt_at: datetime | None
    created_at: datetime


class DeliveryQuery(PageQuery):
    status: DeliveryStatus | None = None
    event_type: Code | None = None
