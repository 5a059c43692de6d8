"""The routes that every job has."""

import operator
import time
from collections.abc import Mapping
from functools import reduce
from typing import Annotated, Any
from uuid import UUID

import anyio
from fastapi import Query, Request, Response
from fastapi.responses import HTMLResponse
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.core.jobs import lifecycle, tables
from gridlife.core.jobs.data import job_data
from gridlife.core.jobs.kinds import Analysis, Frozen, JobKind
from gridlife.core.jobs.schemas import Job, JobQuery
from gridlife.core.jobs.tables import UNFINISHED, JobData
from gridlife.kit import shutdown
from gridlife.kit.errors import Conflict
from gridlife.kit.locale import Language
from gridlife.kit.paging import Page, equal_to, page
from gridlife.kit.responses import download, file_content, report_page
from gridlife.kit.roles import EDITORS, READERS
from gridlife.kit.routing import Db, Routes, in_transaction
from gridlife.kit.tables import fetch
from gridlife.kit.workbook import MEDIA_TYPE as XLSX
from gridlife.kit.workbook import write_workbook

Kinds = Mapping[str, JobKind[Any, Any]]

LONGEST_WAIT_SECONDS = 60


def _succeeded(session: Session, id: UUID) -> tuple[tables.Job, JobData]:
    job = fetch(session, tables.Job, id)
    if job.status in UNFINISHED:
        raise Conflict(
            f"The job is {job.status}. Wait for it with GET /v1/jobs/{id}?wait=30.",
            code="job_not_finished",
        )
    if job.status != "succeeded":
        why = f"failed: {job.error['detail']}" if job.error else "was cancelled."
        raise Conflict(f"There is no result, because the job {why}", code=f"job_{job.status}")
    return job, job_data(session, job)


def job_routes(kinds: Kinds) -> Routes:
    routes = Routes("Jobs")

    def finished(session: Session, id: UUID) -> tuple[JobKind[Any, Any], Any, Any]:
        job, data = _succeeded(session, id)
        kind = kinds[job.kind]
        result = kind.result.model_validate_json(data.result)
        return kind, kind.inputs.model_validate_json(data.inputs), result

    @routes.get("/jobs", READERS)
    def list_jobs(query: Annotated[JobQuery, Query()], db: Db) -> Page[Job]:
        """Jobs, newest first."""
        jobs = select(tables.Job).where(*equal_to(tables.Job, query, "kind", "status"))
        return page(db, jobs, query, Job, tables.Job.id, descending=True)

    @routes.get("/jobs/{id}", READERS)
    async def get_job(
        id: UUID,
        request: Request,
        wait: Annotated[
            float,
            Query(
                ge=0,
                allow_inf_nan=False,
                description="Seconds to wait for the job to end. More than 60 counts as 60.",
            ),
        ] = 0,
    ) -> Job:
        """A job's status and progress."""
        start = time.monotonic()
        while True:
            job = await in_transaction(
                request, lambda db: Job.model_validate(fetch(db, tables.Job, id))
            )
            waited = time.monotonic() - start
            left = min(wait, LONGEST_WAIT_SECONDS) - waited
            if job.status not in UNFINISHED or left <= 0 or shutdown.begun.is_set():
                return job
            await anyio.sleep(min(0.02 + waited / 10, 0.25, left))

    any_result = reduce(operator.or_, [kind.result for kind in kinds.values()])

    @routes.get("/jobs/{id}/result", READERS, responses={200: {"model": any_result}})
    def get_job_result(id: UUID, db: Db) -> Response:
        """The result, whose type follows from the job's `kind`."""
        return Response(_succeeded(db, id)[1].result, media_type="application/json")

    @routes.get("/jobs/{id}/report", READERS, response_class=HTMLResponse)
    def get_job_report(id: UUID, db: Db, lang: Language = "en") -> Response:
        """The result as one self-contained, printable page."""
        kind, inputs, result = finished(db, id)
        return report_page(kind.report(inputs, result, lang))

    @routes.get("/jobs/{id}/result.xlsx", READERS, **file_content(XLSX))
    def get_job_workbook(id: UUID, db: Db) -> Response:
        """The result as a spreadsheet."""
        kind, inputs, result = finished(db, id)
        return download(write_workbook(kind.sheets(inputs, result)), f"{kind.name}-{id}.xlsx", XLSX)

    @routes.get("/jobs/{id}/inputs", READERS, response_model=dict[str, Any])
    def get_job_inputs(id: UUID, db: Db) -> Response:
        """All that the result depends on, as it was frozen. For audit; its shape may change."""
        inputs = job_data(db, fetch(db, tables.Job, id)).inputs
        return Response(inputs, media_type="application/json")

    @routes.post("/jobs/{id}/cancel", EDITORS)
    def cancel_job(id: UUID, db: Db) -> Job:
        """Stop a job that has not ended. It leaves no result and changes nothing."""
        job = fetch(db, tables.Job, id, lock=True)
        lifecycle.cancel(db, job)
        return Job.model_validate(job)

    @routes.create("/jobs/{id}/rerun", EDITORS, status_code=202)
    def rerun_job(id: UUID, db: Db) -> Job:
        """Run an analysis again from its frozen inputs, whatever has changed since."""
        stored = fetch(db, tables.Job, id)
        job = Job.model_validate(stored)
        kind = kinds[job.kind]
        if not isinstance(kind, Analysis):
            raise Conflict("Only an analysis of frozen data can be rerun.", code="not_an_analysis")
        inputs = kind.inputs.model_validate_json(job_data(db, stored).inputs)
        frozen = Frozen(inputs, job.seed, job.parameters)
        return Job.model_validate(lifecycle.submit(db, kind, frozen, rerun_of_id=id))

    return routes
