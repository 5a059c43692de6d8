"""Reading a job's inputs and result, which retention may have pruned, and resting on them."""

import re
from uuid import UUID

from sqlalchemy import ARRAY, Uuid, any_, insert, literal, select
from sqlalchemy.orm import Session

from gridlife.core.jobs.tables import Job, JobData, JobLink
from gridlife.kit.errors import Conflict, Gone, Invalid
from gridlife.kit.tables import fetch

ID_PATTERN = "[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"
_NAMED_JOB = re.compile(f'job_id":"({ID_PATTERN})"')


def job_data(session: Session, job: Job, field: str | None = None) -> JobData:
    """The job's data, safe from pruning until this transaction ends; a 410 if it is too late."""
    data = session.get(JobData, job.id, with_for_update={"read": True, "key_share": True})
    if data is None:
        raise Gone(
            f"The inputs and result of job {job.id} were pruned, since it was old and nothing "
            "rested on it. Start a new job.",
            code="job_pruned",
            field=field,
        )
    return data


def result_of(session: Session, id: UUID, kind: str, field: str) -> str:
    """The JSON result of a job that a request names."""
    job = fetch(session, Job, id, field=field)
    if job.kind != kind:
        raise Invalid(
            f"is a job of kind {job.kind}, not {kind}.", code="wrong_job_kind", field=field
        )
    result = job_data(session, job, field).result
    if job.status != "succeeded" or result is None:
        raise Conflict(
            f"the job has no result; its status is {job.status}.", code="no_result", field=field
        )
    return result


def finished_job(
    session: Session, id: UUID, kind: str, noun: str, field: str
) -> tuple[Job, JobData]:
    """The job that a request's `field` names, which must be of this kind and have succeeded."""
    job = fetch(session, Job, id, field=field)
    if job.kind != kind:
        raise Invalid(
            f"that job is a {job.kind}, not a {kind}.", code="wrong_job_kind", field=field
        )
    if job.status != "succeeded":
        raise Conflict(
            f"that {noun} has no result: its status is {job.status}.",
            code=f"{noun}_not_finished",
            field=field,
        )
    return job, job_data(session, job, field)


def link(session: Session, job: Job, inputs: str) -> None:
    """Record that a new job rests on the one it reruns, and on any `…job_id` in its inputs."""
    named = {UUID(id) for id in _NAMED_JOB.findall(inputs)} | {job.rerun_of_id}
    if ids := [id for id in named if id]:
        held = select(literal(job.id), JobData.job_id).where(
            JobData.job_id == any_(literal(ids, ARRAY(Uuid)))
        )
        locked = held.with_for_update(read=True, key_share=True)
        session.execute(insert(JobLink).from_select(["job_id", "rests_on_id"], locked))
