"""Bringing a database, empty or older, up to this version."""

from sqlalchemy.orm import Session

from gridlife.assets.catalogue import shipped as catalogue
from gridlife.assets.checklists import store as checklists
from gridlife.core.access.keys import ensure_admin_key
from gridlife.core.parameters import store as parameters
from gridlife.kit.database import lock, transaction
from gridlife.kit.encryption import reseal
from gridlife.kit.migrations import upgrade
from gridlife.kit.settings import settings
from gridlife.server.registry import PARAMETER_KINDS
from gridlife.transformers.register import shipped as transformers


def migrate_database() -> str | None:
    """Safe to repeat, also from several machines at once. Returns a first key that it made."""
    with transaction("gridlife") as session:
        return bring_up_to_date(session)


def bring_up_to_date(session: Session) -> str | None:
    lock(session, "migrate")
    upgrade(session)
    catalogue.store_shipped(session)
    transformers.store_shipped(session)
    parameters.store_shipped(session, PARAMETER_KINDS)
    checklists.store_shipped(session)
    reseal(session)
    chosen = settings().admin_key
    return ensure_admin_key(session, chosen.get_secret_value() if chosen else None)
