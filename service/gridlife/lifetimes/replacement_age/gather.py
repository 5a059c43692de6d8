"""Turns a fleet request, and the stored data that it names, into a job's frozen inputs."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.inspections.graded import component_grades
from gridlife.assets.register.tables import Component, Line
from gridlife.core.jobs.kinds import Frozen
from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.schemas import Notice
from gridlife.kit.tables import fetch
from gridlife.lifetimes.models.parameters import LIFETIME_MODELS
from gridlife.lifetimes.models.schemas import LifetimeModel, LifetimeSpec
from gridlife.lifetimes.replacement_age.fleet_schemas import (
    MAX_ASSETS,
    MAX_LIFETIMES,
    FleetInputs,
    FleetReplacementAsset,
    FleetReplacementRequest,
    Unit,
    too_many_lifetimes,
)
from gridlife.lifetimes.replacement_age.notices import notice
from gridlife.lifetimes.replacement_age.schemas import Rates


class _Lifetimes:
    """The stored models, and the distinct lifetimes that the fleet turns out to have."""

    def __init__(self, models: Sequence[LifetimeModel]) -> None:
        self.models: dict[str, dict[str, LifetimeModel]] = {}
        for model in models:
            self.models.setdefault(model.kind, {})[model.material] = model
        self.specs: list[LifetimeSpec] = []
        self.used: dict[tuple[str, str], LifetimeModel] = {}
        self.oldest_observed: dict[int, float] = {}
        self._indices: dict[str, int] = {}

    def check(self, kind: str, material: str | None, where: str) -> None:
        if kind not in self.models:
            raise unknown("kind", kind, self.models, field=f"{where}.kind")
        if material is not None and material not in self.models[kind]:
            raise unknown("material", material, self.models[kind], field=f"{where}.material")

    def of_model(self, kind: str, material: str) -> dict[str, Any]:
        model = self.used[kind, material] = self.models[kind][material]
        life = self.of_spec(model.lifetime)
        if model.oldest_observed_years is not None:
            self.oldest_observed[life["lifetime_index"]] = model.oldest_observed_years
        return life | {"outage_share": model.outage_share}

    def of_spec(self, spec: LifetimeSpec) -> dict[str, Any]:
        index = self._indices.setdefault(spec.model_dump_json(), len(self.specs))
        if index == len(self.specs):
            self.specs.append(spec)
        if index == MAX_LIFETIMES:
            raise too_many_lifetimes()
        return {"lifetime_index": index, "outage_share": 1.0}


def gather(session: Session, request: FleetReplacementRequest) -> Frozen[FleetInputs]:
    choice = request.parameters.lifetime_models
    models, version = load(session, LIFETIME_MODELS, choice, "parameters.lifetime_models")
    lifetimes = _Lifetimes(models.models)
    as_of = None
    warnings: list[Notice] = []
    if request.assets is not None:
        units = list(_inline(request.assets, lifetimes))
    else:
        as_of = request.as_of or clock.today()
        units, warnings = _stored(session, request, as_of, lifetimes)
    used = lifetimes.used.values()
    if experts := sum(model.basis == "expert" for model in used):
        warnings.append(notice("expert_lifetimes", count=experts))
    if of_outages := sum(model.failures_are == "outages" for model in used):
        warnings.append(notice("lifetimes_of_outages", count=of_outages))
    if not all(model.outage_share_calibrated for model in used):
        warnings.append(notice("outage_share_uncalibrated"))
    inputs = FleetInputs(
        rates=Rates(**{name: getattr(request, name) for name in Rates.model_fields}),
        as_of=as_of,
        lifetimes=lifetimes.specs,
        assets=units,
        oldest_observed_years=lifetimes.oldest_observed,
        parameters=[version] if used else [],
        warnings=warnings,
    )
    return Frozen(inputs, parameters=inputs.parameters)


def _inline(assets: Sequence[FleetReplacementAsset], lifetimes: _Lifetimes) -> Iterator[Unit]:
    for number, asset in enumerate(assets):
        if asset.lifetime is not None:
            life = lifetimes.of_spec(asset.lifetime)
        else:
            assert asset.kind is not None
            assert asset.material is not None
            lifetimes.check(asset.kind, asset.material, f"assets[{number}]")
            life = lifetimes.of_model(asset.kind, asset.material)
        yield Unit(**asset.model_dump(exclude={"lifetime"}), **life)


def _stored(
    session: Session, request: FleetReplacementRequest, as_of: date, lifetimes: _Lifetimes
) -> tuple[list[Unit], list[Notice]]:
    costs = {(entry.kind, entry.material): entry for entry in request.costs or []}
    for number, (kind, material) in enumerate(costs):
        lifetimes.check(kind, material, f"costs[{number}]")
    units, lumped = [], 0
    left_out: dict[str, Counter[str]] = defaultdict(Counter)
    for row in _components(session, request, as_of):
        entry = costs.get((row.kind, row.material)) or costs.get((row.kind, None))
        if entry is None or row.material not in lifetimes.models[row.kind]:
            code = "without_model" if entry else "without_costs"
            left_out[code].update(count=1, dangerous=int(row.grade == 5))
            continue
        lumped += row.lumped
        year = row.installed_year
        units.append(
            Unit(
                id=str(row.id),
                external_id=row.external_id,
                line_id=row.line_id,
                kind=row.kind,
                material=row.material,
                age_years=None if year is None else max(as_of.year - year, 0),
                grade=row.grade,
                preventive_cost=entry.preventive_cost,
                failure_cost=entry.failure_cost,
                **lifetimes.of_model(row.kind, row.material),
            )
        )
    if not units:
        raise Invalid(
            f"no component in service on {as_of} has both these costs and a lifetime model. Check "
            "the kinds, the materials and the lines.",
            code="empty_fleet",
            field="costs",
        )
    warnings = [notice(code, **counts) for code, counts in left_out.items()]
    return units, warnings + ([notice("quantity_as_one", count=lumped)] if lumped else [])


def _components(session: Session, request: FleetReplacementRequest, as_of: date) -> Sequence[Any]:
    moment = clock.end_of(as_of)
    grades = component_grades(moment, request.line_ids)
    names = ("id", "external_id", "line_id", "kind", "material", "installed_year")
    query = (
        select(*(getattr(Component, name) for name in names), grades.c.grade)
        .add_columns(Component.more_than_a_set().label("lumped"))
        .outerjoin(grades, grades.c.component_id == Component.id)
        .where(Component.stood_at(moment))
        .where(Component.kind.in_({entry.kind for entry in request.costs or []}))
        .order_by(Component.line_id, Component.id)
        .limit(MAX_ASSETS + 1)
    )
    if request.line_ids is not None:
        for number, line_id in enumerate(request.line_ids):
            fetch(session, Line, line_id, field=f"line_ids[{number}]")
        query = query.where(Component.line_id.in_(request.line_ids))
    rows = session.execute(query).all()
    if len(rows) > MAX_ASSETS:
        raise Invalid(
            f"the fleet has over {MAX_ASSETS:,} components. Take fewer kinds or lines at a time.",
            code="fleet_too_large",
            field="costs",
        )
    return rows
