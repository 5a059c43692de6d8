"""The route that starts each analysis and each import."""

from collections.abc import Iterable
from typing import Annotated, Any

from fastapi import Query

from gridlife.core.jobs import files, lifecycle
from gridlife.core.jobs.kinds import Analysis, Frozen, Import, JobKind, LiveAnalysis
from gridlife.core.jobs.schemas import Job
from gridlife.kit.roles import EDITORS
from gridlife.kit.routing import CurrentCaller, Db, Routes, Upload


def starting_routes(kinds: Iterable[JobKind[Any, Any]]) -> list[Routes]:
    analyses, imports = Routes("Analyses"), Routes("Imports")
    for kind in kinds:
        if isinstance(kind, Analysis | LiveAnalysis):
            _add_analysis(analyses, kind)
        elif isinstance(kind, Import):
            _add_import(imports, kind)
    return [analyses, imports]


def _described(kind: JobKind[Any, Any], name: str) -> dict[str, Any]:
    result = f"Starts a job of kind `{kind.name}`, whose result is `{kind.result.__name__}`."
    return {
        "status_code": 202,
        "name": name.replace("-", "_"),
        "description": f"{kind.summary}\n\n{result}",
    }


def _add_analysis(
    routes: Routes, kind: Analysis[Any, Any, Any] | LiveAnalysis[Any, Any, Any]
) -> None:
    @routes.create(f"/analyses/{kind.name}", EDITORS, **_described(kind, f"analyse_{kind.name}"))
    def start(body: kind.request, db: Db, caller: CurrentCaller) -> Job:  # type: ignore[name-defined]
        if isinstance(kind, LiveAnalysis):
            frozen = kind.gather(db, body, caller)
        else:
            frozen = kind.gather(db, body)
        return Job.model_validate(lifecycle.submit(db, kind, frozen))


def _add_import(routes: Routes, kind: Import[Any, Any]) -> None:
    options = _described(kind, f"import_{kind.path}") | {"upload_limit": files.IMPORT_LIMIT}

    @routes.create(f"/imports/{kind.path}", EDITORS, **options)
    def start(query: Annotated[kind.inputs, Query()], file: Upload, db: Db) -> Job:  # type: ignore[name-defined]
        job = lifecycle.submit(db, kind, Frozen(query))
        files.store(db, job.id, file)
        return Job.model_validate(job)
