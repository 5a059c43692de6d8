"""All that can rest on a job. A new reference to jobs must be entered here, or a test fails."""

from collections.abc import Iterator
from typing import Any

from sqlalchemy import ColumnElement, Text, Uuid, cast, exists, func, select, union
from sqlalchemy.orm import InstrumentedAttribute, aliased

from gridlife.assets.connectors.tables import Pull
from gridlife.core.jobs.data import ID_PATTERN
from gridlife.core.jobs.tables import FileChunk, Job, JobData, JobLink, Step
from gridlife.core.parameters.tables import ParameterSet
from gridlife.lifetimes.fit.upload import LIFETIME_TABLE_IMPORT
from gridlife.maintenance.plan_items.tables import PlanItem
from gridlife.planning.plans.tables import Adoption, Plan
from gridlife.renewal.assessments.tables import Assessment
from gridlife.renewal.decisions.tables import Decision

Columns = tuple[InstrumentedAttribute[Any], ...]

HOLDING: Columns = (
    Assessment.job_id,
    Decision.job_id,
    Plan.job_id,
    Adoption.job_id,
    PlanItem.job_id,
    PlanItem.replaced_by_job_id,
    JobLink.rests_on_id,
)
"""Each keeps the job that it names. A link goes only when its own job is pruned, so what a kept
job rests on is kept too, at any depth."""

MENTIONING: Columns = (ParameterSet.description, ParameterSet.content, Assessment.cost)
"""Text and JSON, in which any job's id keeps that job. A published set names its job thus."""

PRUNED: Columns = (JobLink.job_id, FileChunk.job_id, JobData.job_id)
"""The rows that pruning deletes, in this order."""

OTHERWISE_COVERED: Columns = (
    Step.job_id,  # Only a job that has not ended has steps.
    Job.rerun_of_id,  # Also a link, until the rerun is pruned.
    Pull.job_id,  # The schedule needs only the job's record. The latest pulls are kept below.
)


def _mentioned() -> ColumnElement[bool]:
    ids = [
        select(cast(func.unnest(func.regexp_matches(cast(text, Text), ID_PATTERN, "gi")), Uuid))
        for text in MENTIONING
    ]
    return Job.id.in_(union(*ids))


def holds() -> Iterator[ColumnElement[bool]]:
    """Conditions on `Job`, of which any one keeps it."""
    for column in HOLDING:
        yield exists().where(column == Job.id)
    yield _mentioned()
    # The result is the only place where these records are stored, for any later fit to use.
    yield (Job.kind == LIFETIME_TABLE_IMPORT.name) & (Job.status == "succeeded")
    later = aliased(Pull)
    superseded = exists().where(
        later.connector_id == Pull.connector_id,
        later.dry_run == Pull.dry_run,
        later.job_id > Pull.job_id,
    )
    yield exists().where(Pull.job_id == Job.id, ~superseded)
