"""The job that pulls a connector, and starting it on demand or on schedule."""

from datetime import timedelta
from tempfile import TemporaryFile

from pydantic import TypeAdapter
from pydantic_core import from_json, to_json
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gridlife.assets.connectors import report
from gridlife.assets.connectors.features import Download
from gridlife.assets.connectors.schemas import (
    ConnectorPullResult,
    ConnectorSource,
    Credentials,
    PullInputs,
)
from gridlife.assets.connectors.tables import Connector, Pull
from gridlife.assets.register_import.cells import table_columns
from gridlife.assets.register_import.coordinates import Coordinates
from gridlife.assets.register_import.mapping import MappedProperties, as_table_options
from gridlife.assets.register_import.schemas import RegisterUpsertOptions
from gridlife.assets.register_import.upsert import upsert
from gridlife.core.jobs import lifecycle
from gridlife.core.jobs.kinds import Frozen, Progress, Update
from gridlife.core.jobs.tables import UNFINISHED, Job
from gridlife.core.webhooks.events import EventType
from gridlife.kit import outbound
from gridlife.kit.database import transaction
from gridlife.kit.encryption import unseal
from gridlife.kit.errors import Conflict
from gridlife.kit.tables import Json, fetch
from gridlife.kit.tabular import Column

PULLED = EventType(
    name="connector.pulled", summary="A pull has ended; it tells if it was complete and stored."
)

_CREDENTIALS: TypeAdapter[Credentials] = TypeAdapter(Credentials)


class _Defaults:
    """Gives features the defaults of their connector."""

    def __init__(self, source: ConnectorSource, columns: list[Column]) -> None:
        self._source = source
        self.mapped = MappedProperties(columns, as_table_options(source.mapping), "mapping.{}")
        """Meets the properties as they came, since a default would hide one that is missing."""

    def fill(self, feature: Json) -> Json:
        properties = self.mapped.of(feature)
        if not isinstance(properties, dict):
            return feature  # The upsert reports it as a bad row.
        self.mapped.meet(properties)
        keys = {self.mapped.column_of(key): key for key in properties}
        for column, value in self._source.defaults.items():
            key = keys.get(column, self._source.mapping.get(column, column))
            if properties.get(key) in (None, ""):
                properties[key] = value
        return feature | {"type": "Feature", "properties": properties}


def _credentials(inputs: PullInputs) -> outbound.Credentials | None:
    """Read when the job runs, so that they are never among its inputs."""
    with transaction() as session:
        connector = fetch(session, Connector, inputs.connector_id)
    if connector.credentials is None:
        return None
    return _CREDENTIALS.validate_python(unseal(connector.credentials)).sent_to(connector.url)


def _pull(session: Session, inputs: PullInputs, progress: Progress) -> ConnectorPullResult:
    download = Download(inputs, _credentials(inputs), lambda share: progress(share / 2))
    with transaction() as brief:
        defaults = _Defaults(inputs, table_columns(brief, Coordinates(inputs.epsg)))
    # All is fetched first, so that a slow service holds no connection and no lock.
    with TemporaryFile() as file:
        file.writelines(to_json(defaults.fill(each)) + b"\n" for each in download.features())
        file.seek(0)
        defaults.mapped.refuse_unmet()
        shortfall = download.shortfall()
        options = RegisterUpsertOptions(
            **inputs.model_dump(include={"mapping", "epsg", "skip_bad_rows", "dry_run"}),
            source=f"connector {inputs.connector_id}",
            retire_absent=inputs.retire_absent and shortfall is None,
        )
        stored = upsert(session, map(from_json, file), options, lambda s: progress((1 + s) / 2))
    if shortfall:
        stored.warnings.insert(0, shortfall)
    result = ConnectorPullResult(
        **dict(stored),
        connector_id=inputs.connector_id,
        pages=download.pages,
        number_matched=download.number_matched,
        complete=shortfall is None,
    )
    if not inputs.dry_run:
        told = {"connector_id", "applied", "complete", "rows", "bad_rows"}
        PULLED.emit(session, **result.model_dump(include=told))
    return result


PULL = Update(
    name="connector-pull",
    summary="Pull the register from an OGC API Features service.",
    inputs=PullInputs,
    result=ConnectorPullResult,
    run=_pull,
    report=report.page,
    sheets=report.sheets,
)


def _last_job(session: Session, connector: Connector) -> Job | None:
    own = select(Job).join(Pull, Pull.job_id == Job.id).where(Pull.connector_id == connector.id)
    return session.scalar(own.order_by(Pull.job_id.desc()).limit(1))


def refuse_if_pulling(session: Session, connector: Connector) -> None:
    """The caller has locked the connector."""
    if (last := _last_job(session, connector)) and last.status in UNFINISHED:
        raise Conflict(
            f"The connector is being pulled by job {last.id}. Wait for it, or cancel it.",
            code="pull_under_way",
        )


def start(session: Session, connector: Connector, *, dry_run: bool = False) -> Job:
    """The caller has locked the connector."""
    refuse_if_pulling(session, connector)
    source = dict(ConnectorSource.model_validate(connector))
    inputs = PullInputs(**source, connector_id=connector.id, dry_run=dry_run)
    job = lifecycle.submit(session, PULL, Frozen(inputs))
    session.add(Pull(job_id=job.id, connector_id=connector.id, dry_run=dry_run))
    return job


def start_due(session: Session) -> None:
    """A missed turn is not made up for: one pull brings everything."""
    interval = Connector.interval_minutes * timedelta(minutes=1)
    recent = ~Pull.dry_run & (Job.created_at > func.now() - interval)
    own = select(Pull).join(Job, Pull.job_id == Job.id).where(Pull.connector_id == Connector.id)
    due = select(Connector).where(
        Connector.interval_minutes.is_not(None),
        ~own.where(recent | Job.status.in_(UNFINISHED)).exists(),
    )
    locked = due.with_for_update(key_share=True, skip_locked=True, of=Connector)
    for connector in session.scalars(locked).all():
        # Asked again under the lock, since a request may just have started a pull.
        if session.scalar(due.where(Connector.id == connector.id)):
            start(session, connector)
