from datetime import timedelta
from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gridlife.core.changes import feed
from gridlife.core.webhooks import events, outbox, signing, tables
from gridlife.core.webhooks.schemas import (
    Delivery,
    DeliveryQuery,
    NewWebhook,
    SecretRotation,
    Webhook,
    WebhookChange,
    WebhookQuery,
    WebhookWithSecret,
)
from gridlife.kit import clock, outbound
from gridlife.kit.errors import Conflict, NotFound
from gridlife.kit.paging import Page, equal_to, page
from gridlife.kit.roles import INTEGRATORS, READERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.tables import add, change, fetch, fetch_to_change, refuse_nulls

routes = Routes("Webhooks")


@routes.get("/event-types", READERS)
def list_event_types() -> Page[events.EventType]:
    """What a webhook can subscribe to."""
    return Page(items=[events.TYPES[name] for name in sorted(events.TYPES)], next_cursor=None)


@routes.create("/webhooks", INTEGRATORS, secrets=["secret"])
def create_webhook(body: NewWebhook, db: Db) -> WebhookWithSecret:
    """Subscribe to what happens from now on."""
    outbound.allowed(body.url, field="url")
    events.check(body.event_types)
    webhook = add(db, tables.Webhook(**body.model_dump(), secret=signing.new_secret()))
    db.add(tables.Place(webhook_id=webhook.id, position=feed.place_committed(db)))
    return WebhookWithSecret.model_validate(webhook)


@routes.get("/webhooks", INTEGRATORS)
def list_webhooks(query: Annotated[WebhookQuery, Query()], db: Db) -> Page[Webhook]:
    """All webhooks, without their secrets."""
    webhooks = select(tables.Webhook).where(*equal_to(tables.Webhook, query, "external_id"))
    return page(db, webhooks, query, Webhook, tables.Webhook.id)


@routes.get("/webhooks/{id}", INTEGRATORS)
def get_webhook(id: UUID, db: Db) -> Webhook:
    """One webhook, without its secret."""
    return Webhook.model_validate(fetch(db, tables.Webhook, id))


@routes.patch("/webhooks/{id}", INTEGRATORS)
def update_webhook(id: UUID, body: WebhookChange, db: Db, if_match: IfMatch = None) -> Webhook:
    """Change, pause or resume a webhook. Deliveries that wait go to its new address."""
    webhook = fetch_to_change(db, tables.Webhook, id, if_match)
    refuse_nulls(body, but={"external_id"})
    if body.url is not None:
        outbound.allowed(body.url, field="url")
    events.check(body.event_types or ())
    return Webhook.model_validate(change(db, webhook, body))


@routes.delete("/webhooks/{id}", INTEGRATORS)
def delete_webhook(id: UUID, db: Db, if_match: IfMatch = None) -> None:
    """End a subscription, and forget its deliveries."""
    db.delete(fetch_to_change(db, tables.Webhook, id, if_match))


@routes.create("/webhooks/{id}/rotate-secret", INTEGRATORS, status_code=200, secrets=["secret"])
def rotate_webhook_secret(
    id: UUID, db: Db, body: SecretRotation | None = None, if_match: IfMatch = None
) -> WebhookWithSecret:
    """Make a new secret. For a while, calls carry a signature by the old one too."""
    webhook = fetch_to_change(db, tables.Webhook, id, if_match)
    overlap = timedelta(hours=(body or SecretRotation()).overlap_hours)
    webhook.old_secret, webhook.secret = webhook.secret, signing.new_secret()
    webhook.old_secret_expires_at = clock.now() + overlap
    db.flush()
    return WebhookWithSecret.model_validate(webhook)


@routes.create("/webhooks/{id}/ping", INTEGRATORS)
def ping_webhook(id: UUID, db: Db) -> Delivery:
    """Send a `webhook.ping`, to try the address and the secret."""
    fetch(db, tables.Webhook, id, lock=True)
    delivery = tables.Delivery(**outbox.delivery_of(id, "webhook.ping", clock.now(), {"id": id}))
    db.add(delivery)
    db.flush()
    return Delivery.model_validate(delivery)


@routes.get("/webhooks/{id}/deliveries", INTEGRATORS)
def list_webhook_deliveries(
    id: UUID, query: Annotated[DeliveryQuery, Query()], db: Db
) -> Page[Delivery]:
    """The delivery log, newest first. Ended deliveries are kept for 30 days."""
    own = select(tables.Delivery).filter_by(webhook_id=fetch(db, tables.Webhook, id).id)
    chosen = own.where(*equal_to(tables.Delivery, query, "status", "event_type"))
    return page(db, chosen, query, Delivery, tables.Delivery.id, descending=True)


def _delivery(session: Session, webhook: tables.Webhook, id: UUID) -> tables.Delivery:
    delivery = session.get(tables.Delivery, id)
    if delivery is None or delivery.webhook_id != webhook.id:
        raise NotFound(f"The webhook has no delivery with the id {id}.")
    return delivery


@routes.get("/webhooks/{id}/deliveries/{delivery_id}", INTEGRATORS)
def get_webhook_delivery(id: UUID, delivery_id: UUID, db: Db) -> Delivery:
    """One delivery and its attempts."""
    return Delivery.model_validate(_delivery(db, fetch(db, tables.Webhook, id), delivery_id))


@routes.post("/webhooks/{id}/deliveries/{delivery_id}/redeliver", INTEGRATORS)
def redeliver_webhook_delivery(id: UUID, delivery_id: UUID, db: Db) -> Delivery:
    """Send it again now, under the same `webhook-id` and with a new round of retries."""
    delivery = _delivery(db, fetch(db, tables.Webhook, id, lock=True), delivery_id)
    if delivery.claimed_until is not None and delivery.claimed_until > clock.now():
        raise Conflict("It is being sent. Wait for that attempt.", code="delivery_under_way")
    delivery.status, delivery.failures, delivery.next_attempt_at = "pending", 0, func.now()
    db.flush()
    return Delivery.model_validate(delivery)
