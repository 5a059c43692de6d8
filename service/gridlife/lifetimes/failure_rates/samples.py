"""The stored log's faults set beside the register's exposure, whole or in groups."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from gridlife.assets.faults.exposure import Exposure, exposure, exposure_warnings, window
from gridlife.assets.register.tables import Component, Line
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.failure_rates import log
from gridlife.lifetimes.failure_rates.notices import notice
from gridlife.lifetimes.failure_rates.schemas import LogSelection

MOST_LINES = 2000


@dataclass(frozen=True)
class Sample:
    name: str | None
    failures: int
    unit_years: float


def _total(found: Sequence[Exposure]) -> float:
    return sum(each.quantity_years or 0.0 for each in found)


class StoredSamples:
    def __init__(self, session: Session, selection: LogSelection) -> None:
        self._session, self._selection = session, selection
        self._faults, self.warnings = log.read_faults(session, selection)
        self._where: list[ColumnElement[bool]] = [Component.kind == selection.kind]
        if selection.material:
            self._where.append(Component.material == selection.material)
        self._on_lines = [Component.line_id.in_(selection.line_ids)] if selection.line_ids else []
        self._found = self._exposure(selection.from_date, selection.to_date, *self._on_lines)
        if not _total(self._found):
            raise Invalid(
                f"the register has no {selection.kind} with a quantity in service in this "
                "selection. Import it, or give the exposure yourself.",
                code="no_exposure",
                field="log",
            )
        self.unit, *others = sorted({each.unit for each in self._found})
        if others:
            raise Invalid(
                f"these components are counted in both {self.unit} and {others[0]}. Select lines "
                "or a material with one unit.",
                code="mixed_units",
                field="log",
            )
        self.warnings += exposure_warnings(self._found)

    def _exposure(self, first: date, last: date, *where: ColumnElement[bool]) -> list[Exposure]:
        return exposure(self._session, *window(first, last), *self._where, *where)

    def whole(self) -> Sample:
        return Sample(None, len(self._faults), _total(self._found))

    def by_year(self) -> list[Sample]:
        counts = Counter(clock.local_date(fault.occurred_at).year for fault in self._faults)
        first, last, samples = self._selection.from_date, self._selection.to_date, []
        for year in range(first.year, last.year + 1):
            days = max(first, date(year, 1, 1)), min(last, date(year, 12, 31))
            found = self._exposure(*days, *self._on_lines)
            samples.append(Sample(str(year), counts[year], _total(found)))
        return [sample for sample in samples if sample.unit_years]

    def _by_material(self) -> list[Sample]:
        counts = Counter(fault.material for fault in self._faults)
        return [
            Sample(each.material, counts[each.material], each.quantity_years)
            for each in self._found
            if each.material and each.quantity_years
        ]

    def _by_line(self) -> list[Sample]:
        carrying = select(Component.line_id).where(*self._where, *self._on_lines)
        chosen = select(Line.id, Line.external_id).where(Line.id.in_(carrying)).order_by(Line.id)
        lines = self._session.execute(chosen).all()
        if len(lines) > MOST_LINES:
            raise Invalid(f"choose at most {MOST_LINES} lines to group by.", field="log.line_ids")
        counts = Counter(fault.line_id for fault in self._faults)
        days = self._selection.from_date, self._selection.to_date
        return [
            Sample(name or str(id), counts[id], unit_years)
            for id, name in lines
            if (unit_years := _total(self._exposure(*days, Component.line_id == id)))
        ]

    def grouped(self, by: str) -> tuple[list[Sample], list[Notice]]:
        samples = {"year": self.by_year, "material": self._by_material, "line": self._by_line}[by]()
        if len(samples) < 2:
            raise Invalid(
                f"the selection has fewer than two samples by {by}. Use "
                "calculations/failure-rate for one.",
                code="too_few_samples",
                field="group_by",
            )
        left_out = len(self._faults) - sum(sample.failures for sample in samples)
        lost = [notice("faults_without_sample", count=left_out, group_by=by)] if left_out else []
        return samples, self.warnings + lost
