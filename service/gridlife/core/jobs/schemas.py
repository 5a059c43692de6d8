from datetime import datetime
from typing import Literal
from uuid import UUID

from gridlife.kit.errors import Problem
from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import Code, ParameterVersion, Record

JobStatus = Literal["queued", "running", "succeeded", "failed", "cancelled"]


class Job(Record):
    kind: str
    status: JobStatus
    progress: float
    """From 0 to 1."""
    error: Problem | None
    """Why it failed."""
    seed: int | None
    parameters: list[ParameterVersion]
    engine_version: str
    rerun_of_id: UUID | None
    created_by: str
    started_at: datetime | None
    finished_at: datetime | None
    request_id: str | None
    """Of the request that started it. Finds its lines in the logs."""
    pruned_at: datetime | None
    """When retention removed its inputs and result, which have answered 410 since."""


class JobQuery(PageQuery):
    kind: Code | None = None
    status: JobStatus | None = None
