from datetime import datetime
from uuid import UUID

from sqlalchemy import BigInteger, CheckConstraint, ForeignKey, Index, case, func, select, text
from sqlalchemy.orm import Mapped, column_property, mapped_column

from gridlife.kit.logs import current_request_id
from gridlife.kit.tables import Base, Json, Stored

UNFINISHED = ("queued", "running")


class Step(Base):
    """What is left to do of a job: its parts, if it is split, and one last step.

    A job's steps are deleted when it ends, which also takes away any worker's claim on them.
    """

    __tablename__ = "job_steps"

    job_id: Mapped[UUID] = mapped_column(ForeignKey("jobs.id"), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    is_part: Mapped[bool]
    status: Mapped[str]
    """waiting (for the parts), queued, running or done."""
    attempts: Mapped[int] = mapped_column(server_default=text("0"))
    """Also the claim: a worker may write only while this is the number it was given."""
    is_long: Mapped[bool] = mapped_column(server_default=text("false"))
    """It was once stopped to let another job pass. That attempt is not held against it."""
    progress: Mapped[float] = mapped_column(server_default=text("0"))
    touched_at: Mapped[datetime] = mapped_column(server_default=func.now())
    """When it was last sent to the broker, or its worker last gave a sign of life."""
    output: Mapped[bytes | None] = mapped_column(deferred=True)


class LiveWorker(Base):
    """A worker that is taking jobs, or was when last seen."""

    __tablename__ = "job_workers"

    id: Mapped[UUID] = mapped_column(primary_key=True)
    seen_at: Mapped[datetime] = mapped_column(server_default=func.now())


class Job(Stored):
    __tablename__ = "jobs"
    __table_args__ = (
        CheckConstraint(
            "status IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')", name="status"
        ),
        Index(None, "status", "id"),
    )
    noun = "job"

    kind: Mapped[str]
    status: Mapped[str] = mapped_column(server_default="queued")
    error: Mapped[Json | None]
    seed: Mapped[int | None] = mapped_column(BigInteger)
    parameters: Mapped[list[Json]]
    engine_version: Mapped[str]
    rerun_of_id: Mapped[UUID | None] = mapped_column(ForeignKey("jobs.id"))
    created_by: Mapped[str]
    created_by_id: Mapped[str | None]
    started_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]
    request_id: Mapped[str | None] = mapped_column(default=current_request_id)
    pruned_at: Mapped[datetime | None]


Job.progress = column_property(
    case(
        (Job.status == "succeeded", 1.0),
        else_=select(func.coalesce(func.avg(Step.progress), 0.0))
        .where(Step.job_id == Job.id)
        .scalar_subquery(),
    )
)


class JobData(Base):
    """A job's frozen inputs and its result, as the very JSON text that was written."""

    __tablename__ = "job_data"

    job_id: Mapped[UUID] = mapped_column(ForeignKey("jobs.id"), primary_key=True)
    inputs: Mapped[str] = mapped_column(deferred=True)
    result: Mapped[str | None] = mapped_column(deferred=True)


class JobLink(Base):
    """A job rests on another, which is therefore not pruned before it."""

    __tablename__ = "job_links"

    job_id: Mapped[UUID] = mapped_column(ForeignKey("jobs.id"), primary_key=True)
    rests_on_id: Mapped[UUID] = mapped_column(
        ForeignKey("job_data.job_id"), primary_key=True, index=True
    )


class FileChunk(Base):
    """A piece of an import's file. It is kept here so that a worker on any machine can read it."""

    __tablename__ = "job_file_chunks"

    job_id: Mapped[UUID] = mapped_column(ForeignKey("jobs.id"), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    content: Mapped[bytes]
