"""Candidates from a finished transformer ranking: its units, with each measure in each year."""

from uuid import UUID

from sqlalchemy import select, union
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component
from gridlife.core.jobs.data import finished_job
from gridlife.core.jobs.tables import Job
from gridlife.maintenance.plan_items.tables import PlanItem
from gridlife.planning.portfolio.candidates import Source, refuse_too_large, start_years
from gridlife.planning.portfolio.comparability import Economics
from gridlife.planning.portfolio.inputs import PortfolioChoice, PortfolioSubject
from gridlife.planning.portfolio.notices import about
from gridlife.planning.portfolio.request import PortfolioRequest
from gridlife.transformers.fleet.figures import Figures, figures_of
from gridlife.transformers.fleet.inputs import TransformerRankingInputs
from gridlife.transformers.fleet.result import RankedTransformer, TransformerRanking
from gridlife.transformers.register.tables import Measure

FIELD = "transformer_ranking_job_id"


def from_ranking(session: Session, request: PortfolioRequest) -> Source | None:
    if request.transformer_ranking_job_id is None:
        return None
    id = request.transformer_ranking_job_id
    job, data = finished_job(session, id, "transformer-ranking", "ranking", FIELD)
    ranking = TransformerRanking.model_validate_json(data.result or "")
    years, first, units = request.years, ranking.first_year, ranking.transformers
    starts = start_years(
        years,
        ranking.start_years,
        ranking.years[-1],
        source="transformer ranking",
        again="rank",
        code="years_outside_ranking",
    )
    refuse_too_large(len(units), len(starts) * sum(len(unit.measures) for unit in units), FIELD)
    inputs = TransformerRankingInputs.model_validate_json(data.inputs)
    # The risk after each measure in each start year is too bulky for the ranking's result.
    figures = {each.unit.transformer_id: each for each in figures_of(inputs)}
    gone = select(Component.id).where(Component.id == among(figures))
    retired = set(session.scalars(gone.where(Component.retired_at.is_not(None))))
    standing = [unit for unit in units if unit.transformer_id not in retired]
    worked_on = _worked_on_since(session, job)
    span = slice(years[0] - first, years[-1] - first + 1)
    return Source(
        FIELD,
        [_subject(unit, figures[unit.transformer_id], first, starts, span) for unit in standing],
        currency=ranking.currency,
        economics=Economics(**{name: getattr(inputs, name) for name in Economics._fields}),
        parameters=ranking.parameters,
        warnings=[
            *about("transformers_not_assessed", [u.label for u in standing if u.needs_assessment]),
            *(each for each in ranking.warnings if each.code != "transformers_need_assessment"),
            *about("ranking_years_unused", [str(year) for year in years if year not in starts]),
            *about("transformers_retired", [u.label for u in units if u.transformer_id in retired]),
            *about(
                "work_done_since_ranking",
                [unit.label for unit in standing if unit.transformer_id in worked_on],
            ),
        ],
    )


def _worked_on_since(session: Session, job: Job) -> set[UUID]:
    done = select(PlanItem.component_id).where(
        PlanItem.status == "done", PlanItem.updated_at > job.created_at
    )
    logged = select(Measure.transformer_id).where(
        Measure.voided_at.is_(None), Measure.created_at > job.created_at
    )
    return set(session.scalars(union(done, logged)))


def _subject(
    unit: RankedTransformer, figures: Figures, first: int, starts: list[int], span: slice
) -> PortfolioSubject:
    after = {each.measure.name: each.risk[:, span].round(2).tolist() for each in figures.measures}
    return PortfolioSubject(
        id=str(unit.transformer_id),
        source="transformer_ranking",
        label=unit.label,
        component_id=unit.transformer_id,
        district=unit.district,
        age_years=unit.age_years,
        grade=unit.worst_grade,
        risk_per_year=figures.risk[span].round(2).tolist(),
        options=[
            PortfolioChoice(
                name=each.name,
                year=year,
                cost=each.cost,
                hours=each.crew_hours,
                benefit=each.benefits[year - first],
                risk_per_year=after[each.name][year - first],
            )
            for each in unit.measures
            for year in starts
        ],
    )
