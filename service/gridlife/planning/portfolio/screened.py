"""Candidates from a finished grid screening: its lines, with each alternative in each year."""

from sqlalchemy import JSON, cast, select
from sqlalchemy.orm import Session

from gridlife.core.jobs.data import finished_job
from gridlife.core.jobs.tables import Job, JobData
from gridlife.maintenance.plan_items.tables import PlanItem
from gridlife.planning.portfolio.candidates import (
    Requirement,
    Source,
    refuse_too_large,
    start_years,
)
from gridlife.planning.portfolio.comparability import Economics
from gridlife.planning.portfolio.inputs import PortfolioChoice, PortfolioSubject
from gridlife.planning.portfolio.notices import about
from gridlife.planning.portfolio.request import PortfolioRequest
from gridlife.renewal.screening.request import ScreenedEconomics
from gridlife.renewal.screening.result import (
    ScreenedLine,
    ScreeningResult,
    ScreeningSkippedLine,
    line_name,
)

FIELD = "screening_job_id"


def from_screening(session: Session, request: PortfolioRequest) -> Source | None:
    if request.screening_job_id is None:
        return None
    job, data = finished_job(
        session, request.screening_job_id, "grid-screening", "screening", FIELD
    )
    screening = ScreeningResult.model_validate_json(data.result or "")
    years = request.years
    starts = start_years(
        years,
        screening.start_years,
        screening.years[-1],
        source="screening",
        again="screen",
        code="years_outside_screening",
    )
    lines = screening.lines
    refuse_too_large(len(lines), len(starts) * sum(len(x.alternatives) for x in lines), FIELD)
    span = slice(years[0] - screening.first_year, years[-1] - screening.first_year + 1)
    source = Source(
        FIELD,
        [
            *(_subject(line, screening.first_year, starts, span) for line in lines),
            # They get no new work, but what is signed for them takes of the same limits.
            *(_without_options(line) for line in screening.skipped),
        ],
        currency=screening.currency,
        economics=_economics(session, job, screening),
        parameters=screening.parameters,
        warnings=[
            *(each for each in screening.warnings if each.code != "lines_skipped"),
            *about("screening_years_unused", [str(y) for y in years if y not in starts]),
            *about("lines_not_screened", [line_name(line) for line in screening.skipped]),
            *about("work_done_since_screening", _worked_on_since(session, job, lines)),
        ],
    )
    _require_safety(source, screening, request)
    return source


def _economics(session: Session, job: Job, screening: ScreeningResult) -> Economics:
    frozen = select(cast(JobData.inputs, JSON)["economics"]).filter_by(job_id=job.id)
    economics = ScreenedEconomics.model_validate(session.scalar(frozen))
    return Economics(
        screening.as_of,
        screening.first_year,
        economics.horizon_years,
        economics.discount_rate,
        economics.inflation,
    )


def _worked_on_since(session: Session, job: Job, lines: list[ScreenedLine]) -> list[str]:
    """The screening still counts on what such work has removed, and would have it done again."""
    done = select(PlanItem.line_id).where(
        PlanItem.status == "done", PlanItem.updated_at > job.created_at
    )
    ids = set(session.scalars(done))
    return [line_name(line) for line in lines if line.line_id in ids]


def _without_options(line: ScreeningSkippedLine) -> PortfolioSubject:
    return PortfolioSubject(
        id=str(line.line_id),
        source="screening",
        label=line_name(line),
        line_id=line.line_id,
        district=line.district,
        options=[],
        in_scope=False,
    )


def _subject(line: ScreenedLine, first: int, starts: list[int], span: slice) -> PortfolioSubject:
    untouched = line.risk_cost[: span.stop]
    return PortfolioSubject(
        id=str(line.line_id),
        source="screening",
        label=line_name(line),
        line_id=line.line_id,
        district=line.district,
        age_years=line.age_years,
        grade=line.mean_grade,
        risk_per_year=untouched[span],
        options=[
            PortfolioChoice(
                name=each.name,
                year=year,
                cost=each.price(year - first)[0],
                hours=each.price(year - first)[1],
                benefit=each.benefits[year - first],
                risk_per_year=each.risk_cost(untouched, year - first)[span],
            )
            for each in line.alternatives
            for year in starts
        ],
    )


def _require_safety(source: Source, screening: ScreeningResult, request: PortfolioRequest) -> None:
    unsafe = [line for line in screening.lines if line.grade_5_count]
    beyond_help = [line_name(line) for line in screening.skipped if line.grade_5_count]
    removable = []
    for line in unsafe:
        if names := [each.name for each in line.alternatives if each.removes_grade_5]:
            removable.append((line, names))
        else:
            beyond_help.append(line_name(line))
    source.warnings += about("grade_5_not_removable", beyond_help)
    if not request.require_grade_5_removal:
        source.warnings += about("grade_5_not_required", [line_name(line) for line, _ in removable])
        return
    source.requirements = [
        Requirement(
            str(line.line_id),
            "safety",
            "require_grade_5_removal",
            f"Components of grade 5: {line.grade_5_count}",
            request.safety_deadline_year or request.years[0],
            names,
        )
        for line, names in removable
    ]
