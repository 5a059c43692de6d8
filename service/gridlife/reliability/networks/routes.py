from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.kit.paging import Page, equal_to, page
from gridlife.kit.roles import EDITORS, READERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.tables import fetch, fetch_to_change
from gridlife.reliability.networks import checks, store
from gridlife.reliability.networks.quality import quality_of
from gridlife.reliability.networks.records import (
    NetworkQuality,
    NetworkQuery,
    NetworkSummary,
    NewNetwork,
    StoredNetwork,
)
from gridlife.reliability.networks.schemas import NetworkContent
from gridlife.reliability.networks.tables import NetworkRow

routes = Routes("Networks")


def _stored(session: Session, new: NewNetwork, row: NetworkRow | None = None) -> NetworkSummary:
    if found := checks.flaws(new.network) + store.link_lines(session, new.network):
        raise checks.refusal(found, "network")
    return NetworkSummary.model_validate(store.save(session, new, row))


@routes.create("/networks", EDITORS)
def create_network(session: Db, body: NewNetwork) -> NetworkSummary:
    """Store a network. Islands and loops are accepted, and shown in its quality report."""
    return _stored(session, body)


@routes.get("/networks", READERS)
def list_networks(session: Db, query: Annotated[NetworkQuery, Query()]) -> Page[NetworkSummary]:
    """The stored networks, without their content."""
    rows = select(NetworkRow).where(*equal_to(NetworkRow, query, "external_id", "name"))
    return page(session, rows, query, NetworkSummary, NetworkRow.id)


@routes.get("/networks/{id}", READERS)
def get_network(session: Db, id: UUID) -> StoredNetwork:
    """A network with its content."""
    row = fetch(session, NetworkRow, id)
    return StoredNetwork(
        **dict(NetworkSummary.model_validate(row)),
        network=NetworkContent.model_validate(row.content),
        assumptions=store.assumptions_of(session, id),
    )


@routes.put("/networks/{id}", EDITORS)
def replace_network(
    session: Db, id: UUID, body: NewNetwork, if_match: IfMatch = None
) -> NetworkSummary:
    """Replace a network whole. Earlier jobs keep the content that they ran on."""
    return _stored(session, body, fetch_to_change(session, NetworkRow, id, if_match))


@routes.get("/networks/{id}/quality", READERS)
def get_network_quality(session: Db, id: UUID) -> NetworkQuality:
    """Every feeder, and what in the data may be wrong or missing."""
    content = NetworkContent.model_validate(fetch(session, NetworkRow, id).content)
    return quality_of(content, store.assumptions_of(session, id))
