"""Predicted against logged wear faults, by kind, material and year."""

import calendar
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np

from gridlife.core.jobs.kinds import Progress
from gridlife.engine.arrays import Floats
from gridlife.engine.backtest import component_years, expected_wear_outs
from gridlife.engine.failure_rates import clustering_p_value
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.backtest import shares, verdicts
from gridlife.lifetimes.backtest.notices import notice
from gridlife.lifetimes.backtest.schemas import (
    BacktestComponents,
    BacktestInputs,
    BacktestResult,
    BacktestYear,
    KindBacktest,
    MaterialBacktest,
)
from gridlife.lifetimes.models.schemas import LifetimeModel

_LEAST_SHARE_PREDICTED = 0.5


@dataclass(frozen=True)
class _Tally:
    """Each figure by calendar year."""

    exposure: Floats
    wear_outs: Floats
    faults: Floats
    logged: Floats
    known_years: float
    """The component-years that have a model and an age."""

    def fields(self, inputs: BacktestInputs) -> dict[str, Any]:
        exposure, logged = float(self.exposure.sum()), int(self.logged.sum())
        wear_outs, faults = float(self.wear_outs.sum()), float(self.faults.sum())
        guessed = self.known_years < _LEAST_SHARE_PREDICTED * exposure
        columns = zip(self.exposure, self.wear_outs, self.faults, self.logged, strict=True)
        return {
            "component_years": exposure,
            "predicted_wear_outs": wear_outs,
            "predicted_faults": faults,
            "logged_faults": logged,
            "agreement": (
                "undecided" if guessed else verdicts.agreement(logged, faults, inputs.confidence)
            ),
            "outage_share": verdicts.outage_share(logged, wear_outs, inputs.confidence, guessed),
            "years": [
                BacktestYear(
                    year=year,
                    component_years=stood,
                    predicted_wear_outs=worn,
                    predicted_faults=outages,
                    logged_faults=int(seen),
                )
                for year, (stood, worn, outages, seen) in enumerate(columns, inputs.from_date.year)
            ],
        }


def _in_years(day: date | None, missing: float = np.nan) -> float:
    if day is None:
        return missing
    return day.year + (day.timetuple().tm_yday - 1) / (365 + calendar.isleap(day.year))


def _service(rows: Sequence[BacktestComponents]) -> tuple[Floats, Floats, Floats]:
    return (
        np.array([_in_years(row.installed, -np.inf) for row in rows], float),
        np.array([_in_years(row.retired_on, np.inf) for row in rows], float),
        np.array([row.count for row in rows], float),
    )


def _scaled(by_year: Floats, exposure: Floats, wanted: Floats) -> Floats:
    """Extends a prediction to the components without one, at the others' mean rate."""
    return by_year + np.maximum(wanted - exposure, 0) * float(by_year.sum() / exposure.sum())


def _material(
    model: LifetimeModel, rows: Sequence[BacktestComponents], logged: Floats, edges: Floats
) -> _Tally | None:
    dated = _service([row for row in rows if row.installed])
    known = component_years(*dated, edges)
    if not known.any():
        return None
    wear_outs = expected_wear_outs(model.lifetime.build(), *dated, edges)
    if not wear_outs.sum() < 1e100:
        raise Invalid(
            f"The model for {model.kind} of {model.material} leaves no chance of surviving to ages "
            "that are in service. Check the model and the installed years.",
            code="model_excludes_survivors",
        )
    exposure = component_years(*_service(rows), edges)
    wear_outs = _scaled(wear_outs, known, exposure)
    return _Tally(exposure, wear_outs, wear_outs * model.outage_share, logged, float(known.sum()))


def _kind(
    inputs: BacktestInputs, kind: str, edges: Floats, warnings: list[Notice]
) -> KindBacktest | None:
    components = [row for row in inputs.components if row.kind == kind]
    logged: dict[str | None, Floats] = defaultdict(lambda: np.zeros(len(edges) - 1))
    for row in inputs.wear_faults:
        if row.kind == kind:
            logged[row.material][row.year - inputs.from_date.year] += row.count
    models = {m.material: m for m in inputs.lifetime_models.models if m.kind == kind}
    tallies = {}
    for material, model in models.items():
        rows = [row for row in components if row.material == material]
        if tally := _material(model, rows, logged[material], edges):
            tallies[material] = tally
    unnamed, everything = int(logged[None].sum()), np.sum(list(logged.values()), axis=0)
    all_exposure = component_years(*_service(components), edges)
    if not tallies:
        if everything.any() or (models and all_exposure.any()):
            warnings.append(notice("kind_not_tested", kind=kind, count=int(everything.sum())))
        return None

    exposure, wear_outs, faults, seen = np.sum(
        [(t.exposure, t.wear_outs, t.faults, t.logged) for t in tallies.values()], axis=0
    )
    known = sum(tally.known_years for tally in tallies.values())
    if unnamed:
        # These faults may be on any material, so every component of the kind must be counted.
        wear_outs, faults = (_scaled(v, exposure, all_exposure) for v in (wear_outs, faults))
        exposure, seen = all_exposure, everything
    elif left_out := int(everything.sum() - seen.sum()):
        warnings.append(notice("material_not_tested", kind=kind, count=left_out))
    if (guessed := 1 - known / exposure.sum()) > 1e-9:
        warnings.append(notice("mean_rate_assumed", kind=kind, percent=float(100 * guessed)))
    if clustering_p_value(seen, wear_outs) < 0.01:
        warnings.append(notice("years_disagree", kind=kind))

    whole = _Tally(exposure, wear_outs, faults, seen, known).fields(inputs)
    shared = {name: whole[name] for name in ("agreement", "outage_share") if unnamed}
    return KindBacktest(
        kind=kind,
        pooled=bool(unnamed),
        faults_without_material=unnamed,
        share_predicted=min(known / all_exposure.sum(), 1),
        materials=[
            MaterialBacktest(
                material=material,
                tested_outage_share=models[material].outage_share,
                **tally.fields(inputs) | shared,
            )
            for material, tally in tallies.items()
        ],
        **whole,
    )


def _register_warnings(inputs: BacktestInputs) -> Iterator[Notice]:
    retirements = (row.retired_on for row in inputs.components if row.retired_on)
    if not any(inputs.from_date < day <= inputs.to_date for day in retirements):
        yield notice("no_retirements")


def run(inputs: BacktestInputs, progress: Progress) -> BacktestResult:
    new_years = range(inputs.from_date.year + 1, inputs.to_date.year + 1)
    edges = np.array(
        [_in_years(inputs.from_date), *new_years, _in_years(inputs.to_date + timedelta(days=1))]
    )
    modelled = {model.kind for model in inputs.lifetime_models.models}
    names = {row.kind for row in inputs.components} & modelled
    names |= {row.kind for row in inputs.wear_faults}
    kinds, doubts = [], list[Notice]()
    for number, name in enumerate(sorted(names)):
        progress(number / len(names))
        if kind := _kind(inputs, name, edges, doubts):
            kinds.append(kind)
    if not kinds:
        raise Invalid(
            "No component with both a lifetime model and an installed year was in service in the "
            "period. Check the dates, the lines, and the models' kinds and materials.",
            code="nothing_to_test",
        )
    findings = [found for kind in kinds for found in verdicts.findings(kind)]
    new = shares.to_publish(inputs, kinds)
    return BacktestResult(
        from_date=inputs.from_date,
        to_date=inputs.to_date,
        confidence=inputs.confidence,
        kinds=kinds,
        shares=new,
        predicted_faults_with_shares=shares.predicted_faults(kinds, new) if new else None,
        parameters=inputs.parameters,
        warnings=[*findings, *inputs.warnings, *doubts, *_register_warnings(inputs)],
    )
