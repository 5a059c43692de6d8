"""Refusing rules that name what does not exist: a misspelling would quietly match nothing."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import materials_by_kind
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Line
from gridlife.cohorts.sets.schemas import CohortScope, CohortSetFields
from gridlife.kit.errors import Invalid


def check_set(session: Session, cohort_set: CohortSetFields) -> None:
    catalogue = materials_by_kind(session)
    _check(session, catalogue, cohort_set.scope, "scope", "the scope")
    in_scope = {kind: catalogue[kind] for kind in cohort_set.scope.kinds or catalogue}
    for position, cohort in enumerate(cohort_set.cohorts):
        for number, rule in enumerate(cohort.rules):
            field = f"cohorts[{position}].rules[{number}]"
            _check(session, in_scope, rule, field, f"cohort {cohort.name!r}")


def check_scope(session: Session, scope: CohortScope, field: str) -> None:
    """For an analysis that narrows a set."""
    _check(session, materials_by_kind(session), scope, field, "the scope")


def _check(
    session: Session, catalogue: dict[str, set[str]], scope: CohortScope, field: str, owner: str
) -> None:
    def refuse_unknown(what: str, given: list[str] | None, known: set[str]) -> None:
        if strange := sorted(set(given or ()) - known):
            raise Invalid(
                f"{owner} names the {what} {strange[0]!r}, which is unknown here. "
                f"Known: {', '.join(sorted(known)) or 'none'}.",
                code=f"unknown_{what}",
                field=f"{field}.{what}s",
            )

    refuse_unknown("kind", scope.kinds, set(catalogue))
    materials = {material for kind in scope.kinds or catalogue for material in catalogue[kind]}
    refuse_unknown("material", scope.materials, materials)
    if scope.line_ids:
        lines = session.scalars(select(Line.id).where(Line.id == among(scope.line_ids)))
        if missing := set(scope.line_ids) - set(lines):
            raise Invalid(
                f"{owner} names {min(missing)}, but no line has that id.",
                code="unknown_line",
                field=f"{field}.line_ids",
            )
