"""The totals by what causes them, and the ranking of weak lines."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from uuid import UUID

import numpy as np

from gridlife.engine.network.model import Ints, Reals
from gridlife.reliability.indices.failures import UNSPECIFIED
from gridlife.reliability.indices.model import Evaluation, Model
from gridlife.reliability.indices.request import ReliabilityRanking
from gridlife.reliability.indices.result import (
    ReliabilityCaused,
    ReliabilityCausedViews,
    ReliabilityComponent,
    ReliabilityImpact,
    ReliabilityRanked,
    ReliabilityWeakLines,
)

Columns = dict[str, Reals]
_IMPACT = tuple(ReliabilityImpact.model_fields)


@dataclass(frozen=True)
class _Table:
    ids: list[str]
    columns: Columns

    def grouped(self, labels: Sequence[str | None]) -> "_Table":
        """Summed by label, without the rows that have none."""
        ids = sorted({label for label in labels if label is not None})
        places = {label: at for at, label in enumerate(ids)}
        index = np.array([len(ids) if each is None else places[each] for each in labels], np.int64)
        return _Table(ids, _summed(self.columns, index, len(ids)))

    def row(self, at: int) -> dict[str, Any]:
        row = {name: float(column[at]) for name, column in self.columns.items()}
        weather, unspecified = row.pop("weather_hours"), row.pop("unspecified_hours")
        hours = row["customer_hours"]
        return {
            **dict.fromkeys(_IMPACT),
            **row,
            "id": self.ids[at],
            "length_km": row.get("length_km") or None,
            "weather_share": weather / hours if hours and not unspecified else None,
        }

    def order(self, values: Reals) -> list[int]:
        """Largest first. Values that differ only by rounding are tied, and go by id."""
        keys = [(-float(f"{v:.10g}"), id) for v, id in zip(values.tolist(), self.ids, strict=True)]
        return sorted(range(len(keys)), key=keys.__getitem__)

    def worst(self) -> list[int]:
        return self.order(self.columns["customer_hours"])

    def listed(self, most: int | None = None) -> list[ReliabilityCaused]:
        return [ReliabilityCaused(**self.row(at)) for at in self.worst()[:most]]


def _summed(columns: Columns, index: Ints, count: int) -> Columns:
    return {
        name: np.bincount(index, column, count)[:count].astype(float)
        for name, column in columns.items()
    }


class Attribution:
    """An overlap of two faults belongs to the one that comes second."""

    def __init__(self, evaluation: Evaluation) -> None:
        self._model = model = evaluation.model
        failures, elements = evaluation.failures, model.elements
        modes, permanent = failures.modes, evaluation.permanent
        once = _of_one_fault(evaluation)
        yearly = {name: modes.rate * column for name, column in once.items()}
        yearly |= {
            "faults_per_year": modes.rate * permanent,
            "temporary_faults_per_year": modes.rate * ~permanent,
            "weather_hours": yearly["customer_hours"] * failures.caused_by("weather"),
            "unspecified_hours": yearly["customer_hours"] * failures.caused_by(UNSPECIFIED),
        }
        km = np.array([element.length_km for element in elements], float)
        self._components = _Table(
            [element.id for element in elements],
            _summed(yearly, modes.site, len(elements)) | {"length_km": km},
        )
        self._zone_names = _zone_names(model)
        self._zones = self._components.grouped(self._zone_names)
        self._feeders = self._components.grouped([element.feeder for element in elements])
        self._lines = self._components.grouped(
            [str(element.line_id) if element.line_id else None for element in elements]
        )
        self._causes = _Table(
            failures.causes, _summed(yearly, failures.cause, len(failures.causes))
        )

        fails = evaluation.element_faults[modes.site] > 0
        weight = np.where(fails, modes.rate, failures.share) * permanent
        weight = weight / np.bincount(modes.site, weight, len(elements))[modes.site]
        weighted = {name: weight * column for name, column in once.items()}
        self._per_failure = _summed(weighted, modes.site, len(elements))

    def per_failure(self, site: int) -> ReliabilityImpact:
        """The consequence of one permanent fault in the model's element at this place."""
        found = {name: float(column[site]) for name, column in self._per_failure.items()}
        return ReliabilityImpact.model_validate(dict.fromkeys(_IMPACT) | found)

    def views(self, max_rows: int) -> ReliabilityCausedViews:
        elements = self._model.elements
        return ReliabilityCausedViews(
            components=[
                ReliabilityComponent(
                    **self._components.row(at),
                    kind=elements[at].kind,
                    feeder=elements[at].feeder,
                    zone=self._zone_names[at],
                    line_id=elements[at].line_id,
                    per_failure=self.per_failure(at),
                )
                for at in self._components.worst()[:max_rows]
            ],
            zones=self._zones.listed(max_rows),
            feeders=self._feeders.listed(),
            causes=[
                cause
                for cause in self._causes.listed()
                if cause.faults_per_year or cause.temporary_faults_per_year
            ],
            lines=self._lines.listed(),
            components_left_out=max(0, len(elements) - max_rows),
            zones_left_out=max(0, len(self._zones.ids) - max_rows),
        )

    def weak_lines(self, ranking: ReliabilityRanking) -> ReliabilityWeakLines:
        lines = self._ranked(self._lines, ranking)
        log = self._model.inputs.fault_log
        for line in lines:
            line.logged_faults_per_year = log.per_year(UUID(line.id)) if log else None
            line.name = self._model.inputs.line_names.get(UUID(line.id))
        return ReliabilityWeakLines(
            by=ranking.by,
            per_km=ranking.per_km,
            feeders=self._ranked(self._feeders, ranking),
            zones=self._ranked(self._zones, ranking),
            components=self._ranked(self._components, ranking),
            lines=lines,
            logged_from_date=log.from_date if log else None,
            logged_to_date=log.to_date if log else None,
        )

    def _ranked(self, table: _Table, ranking: ReliabilityRanking) -> list[ReliabilityRanked]:
        amounts, km = table.columns[ranking.by], table.columns["length_km"]
        values = amounts / np.where(km > 1e-9, km, np.inf) if ranking.per_km else amounts
        total = self._components.columns[ranking.by].sum()
        return [
            ReliabilityRanked(
                **table.row(at), rank=rank, value=values[at], share=amounts[at] / total
            )
            for rank, at in enumerate(table.order(values)[: ranking.top], 1)
            if values[at] > 0
        ]


def _of_one_fault(evaluation: Evaluation) -> Columns:
    """For each mode, what one fault is expected to bring."""
    cuts, model = evaluation.cuts, evaluation.model
    hit = cuts.summed(model.customers) * cuts.sustained
    by_row = {
        "customer_interruptions": hit,
        "customer_hours": hit * cuts.hours,
        "ens_mwh": cuts.summed(model.average_mw) * cuts.sustained * cuts.hours,
    }
    if evaluation.cost and evaluation.compensation:
        by_row["interruption_cost"] = evaluation.cost.by_row
        by_row["compensation"] = evaluation.compensation.by_row
    return {name: cuts.per_failure(column) for name, column in by_row.items()}


def _zone_names(model: Model) -> list[str]:
    """For each element: its zone's first branch by id, or else its first node."""
    zone = model.outcomes.zones.of_vertex.tolist()
    names: dict[int, str] = {}
    for name, vertex in model.graph.branch.items():
        names.setdefault(zone[vertex], name)
    for name, vertex in model.graph.node.items():
        names.setdefault(zone[vertex], f"node {name}")
    return [names[zone[element.vertices[0]]] for element in model.elements]
