"""What a worker does with a job's id."""

import logging
from collections.abc import Iterator, Mapping
from typing import Any
from uuid import UUID

from sqlalchemy import exists, func, select, update

from gridlife.core.jobs import files, lifecycle
from gridlife.core.jobs.caps import capped
from gridlife.core.jobs.claims import Claim, ClaimLost, claim_next
from gridlife.core.jobs.kinds import Analysis, Import, JobKind, Update
from gridlife.core.jobs.tables import JobData, Step
from gridlife.kit.database import LOST, transaction
from gridlife.kit.errors import GridlifeError

log = logging.getLogger(__name__)


def work_on(job_id: UUID, kinds: Mapping[str, JobKind[Any, Any]]) -> None:
    """Do one step of the job, and its last step too if this was the only part left."""
    try:
        while (claim := claim_next(job_id)) and run_step(claim, kinds):
            pass
    except LOST:
        log.warning("Job %s could not be claimed; the sweep will send it again", job_id)


def run_step(claim: Claim, kinds: Mapping[str, JobKind[Any, Any]]) -> bool:
    """Returns whether the job's last step has now become ready."""
    try:
        return _attempt(claim, kinds)
    except ClaimLost:
        log.info("Job %s was cancelled or taken over", claim.job.id)
    except LOST:
        log.warning("The database was lost during job %s; the sweep will requeue it", claim.job.id)
    return False


def _attempt(claim: Claim, kinds: Mapping[str, JobKind[Any, Any]]) -> bool:
    with lifecycle.logging_for(claim.job, step=claim.number, attempt=claim.attempt), claim:
        log.info("Step started")
        try:
            kind = kinds[claim.job.kind]
            with transaction() as session:
                frozen = session.get_one(JobData, claim.job.id).inputs
            with capped():
                inputs = kind.inputs.model_validate_json(frozen)
                if claim.is_part:
                    return _run_part(claim, kind, inputs)
                _finish(claim, kind, inputs)
        except LOST:
            raise
        except GridlifeError as error:
            _fail(claim, error)
        except Exception:
            log.exception("Job %s failed", claim.job.id)
            _fail(claim, GridlifeError("The job failed. The cause is in the worker's log."))
    return False


def _run_part(claim: Claim, kind: JobKind[Any, Any], inputs: Any) -> bool:
    assert isinstance(kind, Analysis)
    assert kind.split is not None
    output = kind.split.run_part(inputs, claim.number, claim.report)
    with transaction() as session:
        claim.confirm(session)
        step = update(Step).where(claim.step)
        session.execute(
            step.values(status="done", progress=1, output=output, touched_at=func.now())
        )
        of_job = Step.job_id == claim.job.id
        if session.scalar(select(exists().where(of_job, Step.is_part, Step.status != "done"))):
            return False
        session.execute(update(Step).where(of_job, ~Step.is_part).values(status="queued"))
        return True


def _outputs(claim: Claim) -> Iterator[bytes]:
    for number in range(claim.number):
        with transaction() as session:
            part = select(Step.output).filter_by(job_id=claim.job.id, number=number)
            output = session.scalar(part)
        if output is None:
            raise ClaimLost
        yield output


def _analyse(claim: Claim, kind: Analysis[Any, Any, Any], inputs: Any) -> Any:
    if kind.split is not None and claim.number > 0:
        return kind.split.combine(inputs, _outputs(claim), claim.report)
    return kind.run(inputs, claim.report)


def _finish(claim: Claim, kind: JobKind[Any, Any], inputs: Any) -> None:
    # The session takes a connection only when first used, so an analysis holds none as it runs.
    with transaction(claim.job.created_by, claim.job.created_by_id) as session:
        if isinstance(kind, Analysis):
            result = _analyse(claim, kind, inputs)
        elif isinstance(kind, Import):
            with files.on_disk(session, claim.job.id) as path:
                result = kind.run(session, inputs, path, claim.report)
        else:
            assert isinstance(kind, Update)
            result = kind.run(session, inputs, claim.report)
        job = claim.confirm(session)
        session.get_one(JobData, job.id).result = result.model_dump_json()
        lifecycle.end(session, job, "succeeded")


def _fail(claim: Claim, error: GridlifeError) -> None:
    with transaction("gridlife") as session:
        lifecycle.end(session, claim.confirm(session), "failed", error)
