"""Secrets and signatures as the Standard Webhooks specification has them."""

import hmac
import secrets
from base64 import b64decode, b64encode
from contextlib import suppress
from uuid import UUID

from gridlife.core.webhooks.tables import Webhook
from gridlife.kit import clock
from gridlife.kit.encryption import unseal
from gridlife.kit.errors import Conflict

_PREFIX = "whsec_"


def new_secret() -> str:
    return _PREFIX + b64encode(secrets.token_bytes(32)).decode()


def headers(webhook: Webhook, delivery_id: UUID, body: bytes) -> dict[str, str]:
    now = clock.now()
    valid = [unseal(webhook.secret)]
    if webhook.old_secret and now < (webhook.old_secret_expires_at or now):
        with suppress(Conflict):  # A new secret is the way out when the old one's key is lost.
            valid.append(unseal(webhook.old_secret))
    timestamp = str(int(now.timestamp()))
    signed = f"{delivery_id}.{timestamp}.".encode() + body
    digests = (hmac.digest(b64decode(key.removeprefix(_PREFIX)), signed, "sha256") for key in valid)
    return {
        "content-type": "application/json",
        "webhook-id": str(delivery_id),
        "webhook-timestamp": timestamp,
        "webhook-signature": " ".join(f"v1,{b64encode(digest).decode()}" for digest in digests),
    }
