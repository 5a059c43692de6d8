"""The wear outages that the graded components of lines predict for the coming year.

wear, versions = predict(session, line_ids)       # in the API; freeze `wear` with the inputs
per_branch = wear.by_branch([(branch.line_id, branch.length_km), …])
Modes(rates).branch(…, wear_per_year=per_branch[i])
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.inspections.graded import graded_by_line
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Line
from gridlife.core.parameters.store import load
from gridlife.engine.renewal import expected_failures
from gridlife.kit import clock
from gridlife.kit.schemas import ParameterChoice, ParameterVersion, Schema, Warnings
from gridlife.lifetimes.components import (
    AnalysedComponent,
    LineAges,
    ModelIndex,
    State,
    condition_of,
    state_of,
    with_modelled_materials,
)
from gridlife.lifetimes.models.parameters import GRADE_BANDS, LIFETIME_MODELS
from gridlife.lifetimes.models.schemas import GradeBands, LifetimeModel
from gridlife.reliability.fault_rates.notices import notice

_OVERHEAD = {"conductor", "insulator", "crossarm", "pole"}


class RegisterLineWear(Schema):
    line_id: UUID
    outages_per_year: float


class RegisterWear(Schema):
    """A line with nothing to predict from is left out, and so keeps the set's wear share."""

    as_of: date
    lines: list[RegisterLineWear]
    warnings: Warnings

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


def is_incomplete(kinds: set[str]) -> bool:
    """A line with these has some of an overhead line's parts, but not all."""
    return bool(kinds & _OVERHEAD) and not kinds >= _OVERHEAD


def predict(
    session: Session,
    line_ids: Iterable[UUID],
    as_of: date | None = None,
    lifetime_models: ParameterChoice | None = None,
    grade_bands: ParameterChoice | None = None,
) -> tuple[RegisterWear, list[ParameterVersion]]:
    """By the standard method. A line that the register lacks is left out, with a warning."""
    as_of = as_of or clock.today()
    models, models_version = load(
        session, LIFETIME_MODELS, lifetime_models, "register_wear.lifetime_models"
    )
    bands, bands_version = load(session, GRADE_BANDS, grade_bands, "register_wear.grade_bands")
    model_index = ModelIndex({}, models)
    wanted = sorted(set(line_ids))
    built = dict(
        session.execute(select(Line.id, Line.installed_year).where(Line.id == among(wanted))).all()
    )

    lines: dict[UUID, list[AnalysedComponent]] = {}
    counts: Counter[str] = Counter()
    for line_id, components in graded_by_line(session, wanted, as_of).items():
        modelled = [c for c in components if c.kind in model_index.models]
        ages = LineAges(components, model_index, as_of.year, built[line_id])
        counts["register_lines_undated"] += ages.unknown
        if ages.unknown or not modelled:
            continue
        analysed = [ages.analysed(c) for c in modelled]
        lines[line_id], _ = with_modelled_materials(analysed, model_index)
        counts["register_undated"] += sum(c.installed_year is None for c in modelled)
        counts["register_ungraded"] += sum(c.grade is None for c in modelled)
        counts["register_old_grades"] += sum(
            as_of.year - (c.graded_year or as_of.year) > bands.window_years for c in modelled
        )
        counts["register_material_assumed"] += sum(
            c.material not in model_index.models[c.kind] for c in modelled
        )
        counts["register_quantity_as_one"] += sum(c.more_than_a_set for c in modelled)
        counts["register_without_model"] += len(components) - len(modelled)
        counts["register_lines_incomplete"] += is_incomplete({c.kind for c in modelled})
    counts["register_lines_empty"] = len(wanted) - len(lines) - counts["register_lines_undated"]

    outages, used = _outages(lines, model_index, bands)
    counts["register_uncalibrated"] = sum(not m.outage_share_calibrated for m in used)
    counts["register_expert_lifetimes"] = sum(m.basis == "expert" for m in used)
    wear = RegisterWear(
        as_of=as_of,
        lines=[RegisterLineWear(line_id=id, outages_per_year=outages[id]) for id in sorted(lines)],
        warnings=[notice(code, count=count) for code, count in sorted(counts.items()) if count],
    )
    return wear, [models_version, bands_version]


def _outages(
    lines: dict[UUID, list[AnalysedComponent]], model_index: ModelIndex, bands: GradeBands
) -> tuple[dict[UUID, float], list[LifetimeModel]]:
    """By line, and the models used. Each model and state is worked out once for all lines."""
    stocks: dict[tuple[str, str], Counter[tuple[State, UUID]]] = defaultdict(Counter)
    for line_id, components in lines.items():
        for component in components:
            stocks[component.kind, component.material or ""][state_of(component), line_id] += 1
    outages = dict.fromkeys(lines, 0.0)
    used = []
    for (kind, material), stock in sorted(stocks.items()):
        used.append(model := model_index.models[kind][material])
        lifetime = model.lifetime.build()
        states = sorted({state for state, _ in stock})
        remaining = lifetime.remaining(condition_of(states), bands.build())
        failures = expected_failures(remaining, lifetime, 1)[:, 0].tolist()
        by_state = dict(zip(states, failures, strict=True))
        for (state, line_id), count in sorted(stock.items()):
            outages[line_id] += count * by_state[state] * model.outage_share
    return outages, used
