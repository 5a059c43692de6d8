"""A set's rules as one SQL query, which says where each component belongs."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Integer,
    Select,
    and_,
    case,
    cast,
    false,
    func,
    null,
    or_,
    select,
    true,
)
from sqlalchemy.orm import Session

from gridlife.assets.faults.tables import Fault
from gridlife.assets.register.areas import Column, among, placed_in
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.cohorts.sets.schemas import CohortRule, CohortScope, CohortSetFields
from gridlife.kit import clock
from gridlife.kit.settings import settings
from gridlife.transformers.register.tables import Design

OUTSIDE, RETIRED = "outside_scope", "retired"

Condition = ColumnElement[bool]


def local_year(moment: Column) -> ColumnElement[int]:
    return cast(func.date_part("year", func.timezone(str(settings().time_zone), moment)), Integer)


def sort(
    session: Session,
    cohort_set: CohortSetFields,
    as_of: date,
    *,
    keep_retired: bool = False,
    within: CohortScope | None = None,
) -> Select[Any]:
    """Every component, with two columns that place it.

    `left_out` is `OUTSIDE`, `RETIRED`, a reason for dropping it, or null. `position` is that of
    the first cohort that it fits, or null.
    """
    moment = clock.end_of(as_of)
    scopes = [cohort_set.scope, *([within] if within else [])]
    rules = [rule for cohort in cohort_set.cohorts for rule in cohort.rules]
    faults = (
        select(Fault.component_id, func.count().label("failures"))
        .where(Fault.counted(), Fault.occurred_at <= moment)
        .group_by(Fault.component_id)
        .subquery()
    )
    failures = func.coalesce(faults.c.failures, 0)
    fitting = [
        (or_(*(_fits(session, rule, failures) for rule in cohort.rules)), position)
        for position, cohort in enumerate(cohort_set.cohorts)
        if cohort.rules
    ]
    in_scope = and_(*(_holds(session, scope) for scope in scopes))
    retired = Component.retired_at <= moment
    retired_year = case((retired, local_year(Component.retired_at)))
    future = or_(Component.installed_year > as_of.year, Component.installed_at > moment)
    shortest = case(
        {"m": cohort_set.min_length_m, "km": cohort_set.min_length_m / 1000}, value=Component.unit
    )
    left_out = case(
        (in_scope.is_not(true()), OUTSIDE),
        (false() if keep_retired else retired, RETIRED),
        (_owned_by(cohort_set.private_owners), "privately_owned"),
        (Component.installed_year.is_(None), "no_year"),
        (future, "installed_in_future"),
        (retired_year < Component.installed_year, "retired_before_installed"),
        (func.coalesce(Component.quantity, 0) <= 0, "no_quantity"),
        (Component.quantity < shortest, "too_short"),
    )
    rows = select(
        Component.id,
        Component.external_id,
        Component.line_id,
        Component.kind,
        Component.material,
        Component.installed_year,
        Component.quantity,
        Component.unit,
        retired_year.label("retired_year"),
        left_out.label("left_out"),
        (case(*fitting) if fitting else cast(null(), Integer)).label("position"),
    ).select_from(Component)
    # Postgres leaves out the joins that no rule reads.
    rows = rows.outerjoin(Line, Line.id == Component.line_id)
    rows = rows.outerjoin(Pylon, Pylon.id == Component.pylon_id)
    if any(rule.by_failures for rule in rules):
        rows = rows.outerjoin(faults, faults.c.component_id == Component.id)
    return rows


def _is_one_of(column: Column, names: Sequence[str]) -> Condition:
    return func.lower(column).in_([func.lower(name) for name in names])


def _on_line_with(column: Column, names: Sequence[str]) -> Condition:
    """Compares the names once for each line, not once for each component."""
    return Component.line_id.in_(select(Line.id).where(_is_one_of(column, names)).correlate(None))


def _owned_by(names: Sequence[str]) -> Condition:
    if not names:
        return false()
    own = Component.attributes["owner"].astext
    return case((own.is_(None), _on_line_with(Line.owner, names)), else_=_is_one_of(own, names))


def _holds(session: Session, scope: CohortScope) -> Condition:
    found: list[Condition] = []
    if scope.kinds:
        found.append(Component.kind.in_(scope.kinds))
    if scope.materials:
        found.append(Component.material.in_(scope.materials))
    if scope.line_ids:
        found.append(Component.line_id == among(scope.line_ids))
    if scope.municipalities:
        municipality = func.coalesce(Pylon.municipality, Line.municipality)
        found.append(_is_one_of(municipality, scope.municipalities))
    if scope.districts:
        transformers = select(Design.id).where(_is_one_of(Design.district, scope.districts))
        found.append(_on_line_with(Line.district, scope.districts) | Component.id.in_(transformers))
    if scope.owners:
        found.append(_owned_by(scope.owners))
    found += [
        placed_in(session, area, Component.pylon_id, Component.line_id) for area in scope.areas()
    ]
    return and_(true(), *found)


def _fits(session: Session, rule: CohortRule, failures: ColumnElement[int]) -> Condition:
    found = [_holds(session, rule)]
    if rule.periods:
        spans = ((period.from_year or 0, period.to_year or 9999) for period in rule.periods)
        found.append(or_(*(Component.installed_year.between(*span) for span in spans)))
    if rule.min_failures:
        found.append(failures >= rule.min_failures)
    if rule.max_failures is not None:
        found.append(failures <= rule.max_failures)
    return and_(*found)
