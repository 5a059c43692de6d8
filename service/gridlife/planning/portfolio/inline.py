"""Candidates that the request itself lists."""

from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register.tables import Component, Line
from gridlife.kit.errors import Invalid
from gridlife.planning.portfolio.candidates import Source, refuse_too_large
from gridlife.planning.portfolio.inputs import PortfolioChoice, PortfolioSubject
from gridlife.planning.portfolio.notices import about
from gridlife.planning.portfolio.request import PortfolioCandidate, PortfolioRequest


def from_request(session: Session, request: PortfolioRequest) -> Source | None:
    given = request.candidates
    if not given:
        return None
    refuse_too_large(len(given), sum(len(each.options) for each in given), "candidates")
    districts = _districts(session, given)
    years = request.years
    subjects = [_subject(each, years, f"candidates[{n}]") for n, each in enumerate(given)]
    for subject in subjects:
        if subject.district is None and (asset := subject.line_id or subject.component_id):
            subject.district = districts[asset]
    source = Source("candidates", subjects)
    if any(limit.hours is not None for limit in request.limits):
        silent = [c.id for c in given if any("hours" not in o.model_fields_set for o in c.options)]
        source.warnings = about("hours_not_given", silent)
    return source


def _districts(session: Session, given: list[PortfolioCandidate]) -> dict[UUID, str | None]:
    """Of the lines and components that are named. Refuses those that the register lacks."""
    lines = select(Line.id, Line.district).where(Line.id.in_({c.line_id for c in given} - {None}))
    districts = dict(session.execute(lines).all())
    named = Component.id.in_({c.component_id for c in given} - {None})
    placed = select(Component.id, Line.district).outerjoin(Line, Line.id == Component.line_id)
    components = dict(session.execute(placed.where(named)).all())
    for n, each in enumerate(given):
        for noun, id, known in (
            ("line", each.line_id, districts),
            ("component", each.component_id, components),
        ):
            if id is not None and id not in known:
                raise Invalid(
                    f"no {noun} has the id {id}.",
                    code=f"unknown_{noun}",
                    field=f"candidates[{n}].{noun}_id",
                )
    return districts | components


def _subject(candidate: PortfolioCandidate, years: list[int], at: str) -> PortfolioSubject:
    options: dict[tuple[str, int], PortfolioChoice] = {}
    for n, option in enumerate(candidate.options):
        here = f"{at}.options[{n}]"
        if option.year not in years:
            raise Invalid(
                f"{option.name!r} of {candidate.id!r} is in {option.year}, which has no limit. "
                "Add that year to `limits`, or leave the option out.",
                code="year_without_limit",
                field=f"{here}.year",
            )
        if (option.name, option.year) in options:
            raise Invalid(
                f"{candidate.id!r} has {option.name!r} in {option.year} twice.",
                code="duplicate_option",
                field=here,
            )
        if (option.risk_per_year is None) != (candidate.risk_per_year is None):
            raise Invalid(
                f"give it for {candidate.id!r} and all its options, or for none of them.",
                code="incomplete_risk",
                field=f"{here}.risk_per_year",
            )
        risk = _risk(option.risk_per_year, years, here)
        options[option.name, option.year] = PortfolioChoice(
            **vars(option) | {"risk_per_year": risk}
        )
    own = {
        "source": "inline",
        "options": list(options.values()),
        "risk_per_year": _risk(candidate.risk_per_year, years, at),
    }
    return PortfolioSubject.model_validate(vars(candidate) | own)


def _risk(given: list[float] | None, years: list[int], at: str) -> list[float] | None:
    count = years[-1] - years[0] + 1
    if given is not None and len(given) < count:
        raise Invalid(
            f"give {count} amounts, one for each year from {years[0]} to {years[-1]}.",
            code="incomplete_risk",
            field=f"{at}.risk_per_year",
        )
    return given and given[:count]
