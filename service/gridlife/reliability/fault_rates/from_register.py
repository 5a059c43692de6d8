"""The wear outages that the graded components of lines predict for the coming year.

wear, versions = predict(session, line_ids)       # in the API; freeze `wear` with the inputs
per_branch = wear.by_branch([(branch.line_id, branch.length_km), …])
Modes(rates).branch(…, wear_per_year=per_branch[i])
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any
from uuid import UUID

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from gridlife.assets.inspections.graded import GradedComponent, component_grades
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.core.parameters.store import load
from gridlife.engine.renewal import expected_failures
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, ParameterChoice, ParameterVersion, Schema
from gridlife.lifetimes.models.parameters import GRADE_BANDS, LIFETIME_MODELS
from gridlife.lifetimes.models.schemas import GradeBands, LifetimeModel
from gridlife.reliability.fault_rates.notices import notice
from gridlife.renewal.cost_benefit.checks import Vocabulary, with_modelled_materials
from gridlife.renewal.cost_benefit.inputs import AnalysedComponent
from gridlife.renewal.cost_benefit.stored_line import (
    age_of_undated,
    as_analysed,
    dated_by_pylon,
    more_than_a_set,
)
from gridlife.renewal.cost_benefit.study import State, condition_of, state_of

_OVERHEAD = {"conductor", "insulator", "crossarm", "pole"}


class RegisterLineWear(Schema):
    line_id: UUID
    outages_per_year: float


class RegisterWear(Schema):
    """A line with nothing to predict from is left out, and so keeps the set's wear share."""

    as_of: date
    lines: list[RegisterLineWear]
    warnings: list[Notice]

    def by_branch(self, branches: Sequence[tuple[UUID | None, float]]) -> list[float | None]:
        """For each (line id, km), its part of the line's outages; None where there are none.

        A line is shared by length, or evenly if its branches have no length.
        """
        outages = {line.line_id: line.outages_per_year for line in self.lines}
        total_km: dict[UUID | None, float] = defaultdict(float)
        for line_id, km in branches:
            total_km[line_id] += km
        count = Counter(line_id for line_id, _ in branches)
        return [
            outages[line] * (km / total_km[line] if total_km[line] else 1 / count[line])
            if line in outages
            else None
            for line, km in branches
        ]


def predict(
    session: Session,
    line_ids: Iterable[UUID],
    as_of: date | None = None,
    lifetime_models: ParameterChoice | None = None,
    grade_bands: ParameterChoice | None = None,
) -> tuple[RegisterWear, list[ParameterVersion]]:
    """A line that the register lacks is left out, with a warning."""
    as_of = as_of or clock.today()
    models, models_version = load(
        session, LIFETIME_MODELS, lifetime_models, "register_wear.lifetime_models"
    )
    bands, bands_version = load(session, GRADE_BANDS, grade_bands, "register_wear.grade_bands")
    vocabulary = Vocabulary({}, models)
    wanted = sorted(set(line_ids))
    stored = _read(session, wanted, as_of)

    lines: dict[UUID, list[AnalysedComponent]] = {}
    counts: Counter[str] = Counter()
    for line_id, (line_year, components) in stored.items():
        modelled = [c for c in components if c.kind in vocabulary.models]
        dated = [dated_by_pylon(c, as_of) for c in modelled]
        age = None
        if any(c.installed_year is None for c in dated):
            others = [c for c in components if c.kind not in vocabulary.models]
            try:
                _, age = age_of_undated([*dated, *others], line_year, as_of, None)
            except Invalid:
                counts["register_lines_undated"] += 1
                continue
        if not modelled:
            continue
        analysed = [as_analysed(c, as_of.year, age) for c in dated]
        lines[line_id], _ = with_modelled_materials(analysed, vocabulary)
        counts["register_undated"] += sum(c.installed_year is None for c in modelled)
        counts["register_ungraded"] += sum(c.grade is None for c in modelled)
        counts["register_old_grades"] += sum(
            as_of.year - (c.graded_year or as_of.year) > bands.window_years for c in modelled
        )
        counts["register_material_assumed"] += sum(
            c.material not in vocabulary.models[c.kind] for c in modelled
        )
        counts["register_quantity_as_one"] += sum(map(more_than_a_set, modelled))
        counts["register_without_model"] += len(components) - len(modelled)
        kinds = {c.kind for c in modelled}
        counts["register_lines_incomplete"] += bool(kinds & _OVERHEAD) and not kinds >= _OVERHEAD
    counts["register_lines_empty"] = len(wanted) - len(lines) - counts["register_lines_undated"]

    outages, used = _outages(lines, vocabulary, bands)
    counts["register_uncalibrated"] = sum(not m.outage_share_calibrated for m in used)
    counts["register_expert_lifetimes"] = sum(m.basis == "expert" for m in used)
    wear = RegisterWear(
        as_of=as_of,
        lines=[RegisterLineWear(line_id=id, outages_per_year=outages[id]) for id in sorted(lines)],
        warnings=[notice(code, count=count) for code, count in sorted(counts.items()) if count],
    )
    return wear, [models_version, bands_version]


def _read(
    session: Session, line_ids: list[UUID], as_of: date
) -> dict[UUID, tuple[int | None, list[GradedComponent]]]:
    """Each line's installed year and components in service, in one query."""
    moment = clock.end_of(as_of)
    grades = component_grades(moment, line_ids)
    rows: Select[*tuple[Any, ...]] = (
        select(
            *(Line.id, Line.installed_year, grades.c.observed_at),
            *(Component.id, Component.external_id, Component.pylon_id, Pylon.external_id),
            *(Component.kind, Component.material, Component.quantity, Component.unit),
            *(Component.installed_year, Pylon.installed_year, grades.c.grade),
        )
        .select_from(Component)
        .join(Line, Line.id == Component.line_id)
        .outerjoin(Pylon, Pylon.id == Component.pylon_id)
        .outerjoin(grades, grades.c.component_id == Component.id)
        .where(Component.line_id == among(line_ids), Component.stood_at(moment))
    )
    lines: dict[UUID, tuple[int | None, list[GradedComponent]]] = {}
    for line_id, line_year, graded_at, *fields in session.execute(rows) if line_ids else ():
        fields.append(clock.local_date(graded_at).year if graded_at else None)
        lines.setdefault(line_id, (line_year, []))[1].append(GradedComponent(*fields))
    return lines


def _outages(
    lines: dict[UUID, list[AnalysedComponent]], vocabulary: Vocabulary, bands: GradeBands
) -> tuple[dict[UUID, float], list[LifetimeModel]]:
    """By line, and the models used. Each model and state is worked out once for all lines."""
    stocks: dict[tuple[str, str], Counter[tuple[State, UUID]]] = defaultdict(Counter)
    for line_id, components in lines.items():
        for component in components:
            stocks[component.kind, component.material or ""][state_of(component), line_id] += 1
    outages = dict.fromkeys(lines, 0.0)
    used = []
    for (kind, material), stock in sorted(stocks.items()):
        used.append(model := vocabulary.models[kind][material])
        lifetime = model.lifetime.build()
        states = sorted({state for state, _ in stock})
        remaining = lifetime.remaining(condition_of(states), bands.build())
        failures = expected_failures(remaining, lifetime, 1)[:, 0].tolist()
        by_state = dict(zip(states, failures, strict=True))
        for (state, line_id), count in sorted(stock.items()):
            outages[line_id] += count * by_state[state] * model.outage_share
    return outages, used
