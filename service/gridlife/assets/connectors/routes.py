from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy import select

from gridlife.assets.connectors import pulls, tables
from gridlife.assets.connectors.schemas import (
    Connector,
    ConnectorChange,
    ConnectorQuery,
    NewConnector,
    PullOptions,
)
from gridlife.assets.register_import.columns import BY_NAME
from gridlife.core.jobs.schemas import Job
from gridlife.core.jobs.tables import Job as StoredJob
from gridlife.kit import outbound
from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.paging import Page, PageQuery, equal_to, page
from gridlife.kit.roles import EDITORS, INTEGRATORS, READERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.tables import add, change, fetch, fetch_to_change, refuse_nulls

routes = Routes("Connectors")

_SECRET_NAMES = {
    *("accesstoken", "apikey", "authkey", "clientsecret", "password", "secret"),
    *("subscriptionkey", "token"),
}


def _check(body: NewConnector | ConnectorChange) -> None:
    if body.url is not None:
        for name in outbound.allowed(body.url, field="url").params:
            if name.lower().replace("-", "").replace("_", "") in _SECRET_NAMES:
                raise Invalid(
                    f"every reader can see the address, so move `{name}` to `credentials`, "
                    "with the type `query`.",
                    code="secret_in_url",
                    field="url",
                )
    for field, columns in (("mapping", body.mapping), ("defaults", body.defaults)):
        for column in columns or ():
            if column not in BY_NAME:
                raise unknown("column", column, BY_NAME, field=field)


@routes.create("/connectors", INTEGRATORS)
def create_connector(body: NewConnector, db: Db) -> Connector:
    """Store an OGC API Features collection as a source of the register."""
    _check(body)
    kind = body.credentials.type if body.credentials else None
    connector = tables.Connector(**body.model_dump(), credentials_type=kind)
    return Connector.model_validate(add(db, connector))


@routes.get("/connectors", READERS)
def list_connectors(query: Annotated[ConnectorQuery, Query()], db: Db) -> Page[Connector]:
    """All connectors, without their credentials."""
    chosen = select(tables.Connector).where(*equal_to(tables.Connector, query, "external_id"))
    return page(db, chosen, query, Connector, tables.Connector.id)


@routes.get("/connectors/{id}", READERS)
def get_connector(id: UUID, db: Db) -> Connector:
    """One connector, without its credentials."""
    return Connector.model_validate(fetch(db, tables.Connector, id))


@routes.patch("/connectors/{id}", INTEGRATORS)
def update_connector(
    id: UUID, body: ConnectorChange, db: Db, if_match: IfMatch = None
) -> Connector:
    """Change a connector, for the pulls that start from now on."""
    connector = fetch_to_change(db, tables.Connector, id, if_match)
    refuse_nulls(body, but={"external_id", "credentials", "epsg", "interval_minutes"})
    _check(body)
    moved = outbound.origin(body.url or connector.url) != outbound.origin(connector.url)
    if "credentials" in body.model_fields_set:
        connector.credentials_type = body.credentials.type if body.credentials else None
    elif moved and connector.credentials:
        raise Invalid(
            "the stored ones are for another server. Give them again, or null.",
            code="credentials_needed",
            field="credentials",
        )
    return Connector.model_validate(change(db, connector, body))


@routes.delete("/connectors/{id}", INTEGRATORS)
def delete_connector(id: UUID, db: Db, if_match: IfMatch = None) -> None:
    """Forget a connector and its credentials. What it delivered stays in the register."""
    connector = fetch_to_change(db, tables.Connector, id, if_match)
    pulls.refuse_if_pulling(db, connector)
    db.delete(connector)


@routes.create("/connectors/{id}/pulls", EDITORS, status_code=202)
def pull_connector(id: UUID, query: Annotated[PullOptions, Query()], db: Db) -> Job:
    """Start a job of kind `connector-pull`, whose result is `ConnectorPullResult`."""
    connector = fetch(db, tables.Connector, id, lock=True)
    outbound.allowed(connector.url)
    return Job.model_validate(pulls.start(db, connector, dry_run=query.dry_run))


@routes.get("/connectors/{id}/pulls", READERS)
def list_connector_pulls(id: UUID, query: Annotated[PageQuery, Query()], db: Db) -> Page[Job]:
    """The connector's jobs, newest first."""
    own = select(tables.Pull.job_id).filter_by(connector_id=fetch(db, tables.Connector, id).id)
    jobs = select(StoredJob).where(StoredJob.id.in_(own))
    return page(db, jobs, query, Job, StoredJob.id, descending=True)
