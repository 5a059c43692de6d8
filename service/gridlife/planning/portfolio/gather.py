"""From a request to frozen inputs: the sources' candidates, what is settled, then the rules."""

from collections.abc import Sequence
from uuid import UUID

from sqlalchemy.orm import Session

from gridlife.core.jobs.kinds import Frozen
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.planning.portfolio import comparability, rules
from gridlife.planning.portfolio.candidates import Source, SourceReader, refuse_too_large
from gridlife.planning.portfolio.inline import from_request
from gridlife.planning.portfolio.inputs import PortfolioInputs, PortfolioSubject
from gridlife.planning.portfolio.notices import about
from gridlife.planning.portfolio.request import MAX_YEARS, PortfolioRequest
from gridlife.planning.portfolio.screened import from_screening
from gridlife.planning.portfolio.settled import settle
from gridlife.planning.portfolio.transformers import from_ranking

SOURCES: Sequence[SourceReader] = (from_screening, from_ranking, from_request)
SOLVED_EXACTLY = 500
"""The most options for which the search goes on to the very optimum unless told otherwise."""


def gather(session: Session, request: PortfolioRequest) -> Frozen[PortfolioInputs]:
    _check_limits(request)
    sources = [source for read in SOURCES if (source := read(session, request))]
    if not sources:
        raise Invalid(
            "give some, or a `screening_job_id` or `transformer_ranking_job_id`.",
            code="no_candidates",
            field="candidates",
        )
    currency = _currency(request, sources)
    cautions = comparability.compare({s.field: s.economics for s in sources if s.economics})
    offered = _merged(sources)
    settled = settle(session, request, offered, currency)
    rules.refuse_unknown(request, offered, settled)
    required = [duty for source in sources for duty in source.requirements]
    rules.narrow(request, settled, (duty for duty in required if duty.id not in settled.ids))
    candidates = list(settled.candidates.values())
    options = sum(len(each.options) for each in candidates)
    refuse_too_large(len(candidates), options, "candidates")
    unchecked = [duty for duty in required if duty.id in settled.ids]
    usual_gap = 0 if options <= SOLVED_EXACTLY else 0.005
    inputs = PortfolioInputs(
        currency=currency,
        candidates=candidates,
        limits=request.limits,
        together=rules.groups(request, settled),
        time_limit_seconds=request.time_limit_seconds,
        gap_tolerance=usual_gap if request.gap_tolerance is None else request.gap_tolerance,
        budget_factors=sorted({*request.budget_factors, 1}) if request.budget_factors else [],
        screening_job_id=request.screening_job_id,
        transformer_ranking_job_id=request.transformer_ranking_job_id,
        plan_id=request.plan_id,
        commitments=settled.commitments,
        warnings=[
            *cautions,
            *_passed_on(sources),
            *settled.warnings,
            *about(
                "grade_5_on_committed_line",
                [offered[duty.id].label or duty.id for duty in unchecked],
                year=request.safety_deadline_year or request.years[0],
            ),
            *_check_districts(request, candidates),
        ],
    )
    versions = {(v.kind, v.name, v.version): v for source in sources for v in source.parameters}
    return Frozen(inputs, parameters=list(versions.values()))


def _passed_on(sources: list[Source]) -> list[Notice]:
    """Two sources may warn of the same thing, such as their tariff."""
    return list({each.message: each for source in sources for each in source.warnings}.values())


def _check_limits(request: PortfolioRequest) -> None:
    seen = set()
    for n, limit in enumerate(request.limits):
        if limit.budget is None and limit.hours is None:
            raise Invalid("give a budget, hours or both.", code="empty_limit", field=f"limits[{n}]")
        if (limit.year, limit.district) in seen:
            raise Invalid(
                f"{limit.district or 'the whole grid'} has two limits for {limit.year}.",
                code="duplicate_limit",
                field=f"limits[{n}]",
            )
        seen.add((limit.year, limit.district))
    years = request.years
    if years[-1] - years[0] >= MAX_YEARS:
        raise Invalid(
            f"they run from {years[0]} to {years[-1]}; a plan spans at most {MAX_YEARS} years.",
            code="portfolio_too_large",
            field="limits",
        )


def _currency(request: PortfolioRequest, sources: list[Source]) -> str:
    currency = request.currency
    for source in sources:
        currency = currency or source.currency
        if source.currency not in (None, currency):
            raise Invalid(
                f"its amounts are in {source.currency}, and the plan's in {currency}.",
                code="currency_mismatch",
                field=source.field,
            )
    return currency or "NOK"


def _merged(sources: list[Source]) -> dict[str, PortfolioSubject]:
    candidates: dict[str, PortfolioSubject] = {}
    assets: dict[UUID, str] = {}
    for source in sources:
        for each in source.candidates:
            if each.id in candidates:
                raise Invalid(
                    f"two candidates have the id {each.id!r}.",
                    code="duplicate_candidate",
                    field=source.field,
                )
            candidates[each.id] = each
            asset = each.component_id or each.line_id
            if asset and assets.setdefault(asset, each.id) != each.id:
                raise Invalid(
                    f"{assets[asset]!r} and {each.id!r} are the same "
                    f"{'component' if each.component_id else 'line'}, which would be planned "
                    "twice. Make them one candidate.",
                    code="duplicate_candidate",
                    field=source.field,
                )
    return candidates


def _check_districts(request: PortfolioRequest, candidates: list[PortfolioSubject]) -> list[Notice]:
    """Where a year has limits for districts alone, new work elsewhere would be free."""
    limited = {(limit.year, limit.district) for limit in request.limits}
    for each in (c for c in candidates if c.in_scope):
        for year in sorted({option.year for option in each.options}):
            if (year, None) not in limited and (year, each.district) not in limited:
                where = f"district {each.district!r}" if each.district else "no district"
                raise Invalid(
                    f"none applies in {year} to {each.title}, which is in {where}. Add one for "
                    "its district or for the whole grid.",
                    code="year_without_limit",
                    field="limits",
                )
    districts = {district for _, district in limited if district}
    idle = sorted(districts - {each.district for each in candidates})
    homeless = [c.label or c.id for c in candidates if districts and c.options and not c.district]
    return about("district_without_candidates", idle) + about(
        "candidates_without_district", homeless
    )
