from base64 import b64encode
from typing import Annotated, Literal
from uuid import UUID

from pydantic import Field, StringConstraints

from gridlife.assets.register_import.schemas import RegisterImportResult
from gridlife.kit import outbound
from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import Name, Record, Schema, with_example

_Secret = Annotated[str, Field(min_length=1, max_length=8000, repr=False)]
_HeaderValue = Annotated[_Secret, StringConstraints(pattern=r"^[!-~]([ -~]*[!-~])?$")]
_Token = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9_.-]+$", max_length=100)]
_Mapping = Annotated[dict[Name, Name], Field(max_length=100)]
_Epsg = Annotated[int, Field(ge=1024, le=999_999)]
_PageSize = Annotated[int, Field(ge=1, le=10_000)]
_Timeout = Annotated[float, Field(gt=0, le=600)]
_Retries = Annotated[int, Field(ge=0, le=10)]
_Interval = Annotated[int, Field(ge=1, le=366 * 24 * 60)]


class BasicCredentials(Schema):
    type: Literal["basic"]
    username: Annotated[_Secret, StringConstraints(pattern="^[^:]+$")]
    password: _Secret

    def sent_to(self, url: str) -> outbound.Credentials:
        pair = b64encode(f"{self.username}:{self.password}".encode()).decode()
        return outbound.Credentials(url, {"Authorization": f"Basic {pair}"})


class BearerCredentials(Schema):
    type: Literal["bearer"]
    token: _HeaderValue

    def sent_to(self, url: str) -> outbound.Credentials:
        return outbound.Credentials(url, {"Authorization": f"Bearer {self.token}"})


class KeyCredentials(Schema):
    """A key in a header or in a query parameter."""

    type: Literal["header", "query"]
    name: _Token
    value: _HeaderValue

    def sent_to(self, url: str) -> outbound.Credentials:
        key = {self.name: self.value}
        if self.type == "query":
            return outbound.Credentials(url, query=key)
        return outbound.Credentials(url, headers=key)


Credentials = Annotated[
    BasicCredentials | BearerCredentials | KeyCredentials, Field(discriminator="type")
]


class ConnectorSource(Schema):
    """What is pulled, and how it is read."""

    name: Name
    url: outbound.Url
    """A collection or its `/items`, with any filters. Its host must be an allowed one."""
    mapping: _Mapping = {}
    """For each column of a register import, the property that holds it: `{"line": "LINJE_NR"}`.
    `id` stands for the feature's own id."""
    defaults: _Mapping = {}
    """Values for columns that a feature leaves empty: `{"kind": "pole"}`."""
    epsg: _Epsg | None = None
    """The coordinate system, where the service does not answer in WGS 84."""
    skip_bad_rows: bool = False
    """Store the good features even if some are bad."""
    retire_absent: bool = False
    """After a complete pull, retire what this connector delivered earlier and no longer does."""
    page_size: _PageSize = 1000
    timeout_seconds: _Timeout = 60
    """For each page, from connecting to its last byte."""
    retries: _Retries = 4
    """For each page."""


class _ConnectorFields(ConnectorSource):
    external_id: Name | None = None
    interval_minutes: _Interval | None = None
    """From the start of one pull to the next. Null pulls on demand only."""


class NewConnector(_ConnectorFields):
    model_config = with_example(
        name="NIS poles",
        url="https://nis.example.org/collections/poles",
        mapping={"line": "LINJE_NR", "pylon": "MAST_NR", "installed_year": "AAR"},
        defaults={"kind": "pole"},
    )

    credentials: Credentials | None = None
    """Never shown again."""


class ConnectorChange(Schema):
    model_config = with_example(interval_minutes=1440)

    name: Name | None = None
    external_id: Name | None = None
    url: outbound.Url | None = None
    """With another scheme, host or port, `credentials` must be given again, or null."""
    credentials: Credentials | None = None
    mapping: _Mapping | None = None
    defaults: _Mapping | None = None
    epsg: _Epsg | None = None
    skip_bad_rows: bool | None = None
    retire_absent: bool | None = None
    page_size: _PageSize | None = None
    timeout_seconds: _Timeout | None = None
    retries: _Retries | None = None
    interval_minutes: _Interval | None = None


class Connector(_ConnectorFields, Record):
    credentials_type: Literal["basic", "bearer", "header", "query"] | None
    last_job_id: UUID | None
    """Its latest pull."""


class ConnectorQuery(PageQuery):
    external_id: Name | None = None


class PullOptions(Schema):
    dry_run: bool = False
    """Fetch, check and count, but store nothing."""


class PullInputs(ConnectorSource, PullOptions):
    connector_id: UUID


class ConnectorPullResult(RegisterImportResult):
    connector_id: UUID
    pages: int
    number_matched: int | None
    """How many features the service said it has."""
    complete: bool
    """Whether the whole collection is known to have come. If not, nothing absent is retired."""
