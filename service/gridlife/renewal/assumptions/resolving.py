"""Each figure of an analysis, from the best source that has it.

    assumptions, version = load(session, ASSUMPTIONS, choice, "parameters.assumptions")
    resolved = resolve(
        session, assumptions, as_of,
        common=given_in(request.economics, request.consequences),  # for all lines
        by_line={id: given_in(request.operation)},                 # for that line
        line_ids=[id], models=models, surveyed={id: 8},
    )
    figures = resolved.lines[id]        # or resolved.common, for an inline line
    figures["repair_cost_per_hour"]     # as given: a number, a distribution, a harm, a tariff
    figures.mean("safety")              # a number; of a harm, its expected cost per outage
    figures.source("discount_rate")
    figures.durations(models)           # of a wear outage and a random one, on this line
    sources = figures.sources(names)    # for the result, of the figures that the analysis used
    notices.of_figures(resolved, sources), report.sources_table(t, sources)

Names are flat, as within `economics`, `operation` and `consequences`. The first that has it wins:

1. `request`: `by_line`. A cost-benefit request's figures go here, or in `common` if it is inline.
2. `line`: its own interruption cost, outage duration and survey interval.
3. `request`: `common`.
4. `fault_log`: the interruption cost. It is all that the outage cost, so nothing is added for
   the rest of the feeder unless the request says so.
5. `surveys`: the interval at which the line has been surveyed, from `surveyed`.
6. `calibration`: the company's usual survey interval and outage duration, from `models`.
7. `assumptions`, and last `example`.

A network comes before all of these. The caller prices that, and says so by `priced_by_network`.
A figure that nothing gives, such as `tariff`, is None and has no entry in `sources`.
"""

from collections import ChainMap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple
from uuid import UUID

from pydantic import BaseModel
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Line
from gridlife.assets.register_import.columns import LINE_FIGURES
from gridlife.lifetimes.condition_models.schemas import ConditionModels
from gridlife.lifetimes.models.schemas import LifetimeModels, OutageDuration
from gridlife.renewal.assumptions import logged_costs
from gridlife.renewal.assumptions.parameters import EXAMPLES
from gridlife.renewal.assumptions.schemas import CompanyAssumptions, FigureSource, Source
from gridlife.renewal.cost_benefit.amounts import distribution_of

COST, DURATION, INTERVAL = LINE_FIGURES
UPSTREAM = "upstream_cost_per_hour"
_HARMS = ("safety", "environment")
_MATTERS_ONLY_WITH = {
    "switching_minutes": UPSTREAM,
    "energy_price_per_kwh": "energy_loss_kwh",
    "load_growth": "energy_loss_kwh",
    "inspection_cost_per_km": "inspection_interval_years",
    "survey_cost_per_km": INTERVAL,
}


class Figure(NamedTuple):
    value: Any
    source: Source


@dataclass(frozen=True)
class Figures:
    """Those of one line, or those common to all."""

    found: Mapping[str, Figure]

    def __getitem__(self, name: str) -> Any:
        return self.found[name].value if name in self.found else None

    def source(self, name: str) -> Source:
        return self.found[name].source

    def mean(self, name: str) -> float:
        """0 where there is no such figure."""
        if (value := self[name]) is None:
            return 0.0
        return value.probability * _mean(value.value) if name in _HARMS else _mean(value)

    def durations(
        self, models: ConditionModels | LifetimeModels
    ) -> tuple[OutageDuration, OutageDuration]:
        """The models' for wear and for random outages, stretched to the line's own mean."""
        wear, random = models.wear_outage, models.random_outage
        if (minutes := self[DURATION]) is None:
            return wear, random
        return _with_mean(wear, minutes), _with_mean(random, minutes)

    def priced_by_network(self) -> "Figures":
        hourly = (UPSTREAM, "switching_minutes")
        rest = {name: figure for name, figure in self.found.items() if name not in hourly}
        return Figures(rest | {COST: Figure(None, "network")})

    def sources(self, names: Iterable[str] | None = None) -> list[FigureSource]:
        """Of these figures, or of all. An example that cannot move the answer is left out."""
        names = self.found if names is None else names
        return [each for name in names if self._matters(name) for each in self._listed(name)]

    def _matters(self, name: str) -> bool:
        if name not in self.found:
            return False
        other = _MATTERS_ONLY_WITH.get(name)
        return other is None or self.source(name) != "example" or self.mean(other) != 0

    def _listed(self, name: str) -> Iterator[FigureSource]:
        value, source = self.found[name]
        if name in _HARMS:
            yield FigureSource(name=f"{name}.probability", value=value.probability, source=source)
            if value.probability:
                yield FigureSource(name=f"{name}.value", value=_mean(value.value), source=source)
            return
        if isinstance(value, BaseModel):
            value = _mean(value) if hasattr(value, "distribution") else getattr(value, "name", None)
        yield FigureSource(name=name, value=value, source=source)


@dataclass(frozen=True)
class Resolved:
    common: Figures
    lines: dict[UUID, Figures]
    log: logged_costs.LoggedCosts | None
    """None where the request left nothing to ask of it."""
    assumed_currency: str
    """That of the assumptions, which a request's may differ from."""


def given_in(*parts: BaseModel | None) -> dict[str, Any]:
    """What a request really gave: neither its defaults nor its nulls."""
    return {
        name: value
        for part in parts
        if part is not None
        for name, value in part
        if name in part.model_fields_set and value is not None
    }


def assumed(assumptions: CompanyAssumptions, given: Mapping[str, Any] | None = None) -> Figures:
    """The figures that need no line and no log, such as the horizon."""
    examples = EXAMPLES.by_name()
    own = {
        name: value
        for name, value in assumptions.by_name().items()
        if not (assumptions.examples and value == examples.get(name))
    }
    found = _from("example", examples) | _from("assumptions", own)
    return Figures(found | _from("request", given or {}))


def resolve(
    session: Session,
    assumptions: CompanyAssumptions,
    as_of: date,
    *,
    common: Mapping[str, Any] | None = None,
    by_line: Mapping[UUID, Mapping[str, Any]] | None = None,
    line_ids: Sequence[UUID] = (),
    models: ConditionModels | None = None,
    surveyed: Mapping[UUID, int] | None = None,
) -> Resolved:
    """In two queries. In `surveyed`, as in `Grid.surveys.interval`, 0 means not known."""
    asked, standing = _from("request", common or {}), assumed(assumptions)
    log = None if COST in asked else logged_costs.read(session, as_of)
    company = {**standing.found, **_calibrated(models)}
    columns = (getattr(Line, name) for name in LINE_FIGURES)
    rows = select(Line.id, Line.feeder, *columns).where(Line.id == among(list(line_ids)))
    lines = {}
    for id, feeder, *stored in session.execute(rows):
        own = _from("line", dict(zip(LINE_FIGURES, stored, strict=True)))
        own |= _from("request", (by_line or {}).get(id, {}))
        seen = _from("surveys", {INTERVAL: int((surveyed or {}).get(id, 0)) or None})
        if log and COST not in own:
            seen |= _logged(log.of(id, feeder))
        lines[id] = Figures(ChainMap(own, asked, seen, company))
    shared = Figures(company | _logged(log.company if log else None) | asked)
    return Resolved(shared, lines, log, standing["currency"])


def _from(source: Source, values: Mapping[str, Any]) -> dict[str, Figure]:
    return {name: Figure(value, source) for name, value in values.items() if value is not None}


def _logged(cost: float | None) -> dict[str, Figure]:
    return {} if cost is None else _from("fault_log", {COST: cost, UPSTREAM: 0.0})


def _calibrated(models: ConditionModels | None) -> dict[str, Figure]:
    if models is None:
        return {}
    usual, made = models.survey_interval_years, models.calibration
    found = _from("calibration", {INTERVAL: round(usual) if usual else None})
    return found | {
        DURATION: Figure(None, "calibration" if made and made.log_from_date else "example")
    }


def _mean(amount: Any) -> float:
    return float(amount) if isinstance(amount, int | float) else distribution_of(amount).mean


def _with_mean(duration: OutageDuration, minutes: float) -> OutageDuration:
    scale = duration.scale_minutes * minutes / (60 * duration.build().mean)
    return OutageDuration(shape=duration.shape, scale_minutes=max(scale, 0.01))
