"""From a table's rows to samples. Rows of one sample, such as its gases and its oil, are joined."""

from dataclasses import dataclass, field
from datetime import date
from uuid import UUID

from gridlife.kit.errors import Invalid, TooLarge
from gridlife.kit.tables import Json
from gridlife.kit.tabular import Row, RowErrors, Table
from gridlife.transformers.oil_samples.placing import Tenure, Tenures
from gridlife.transformers.oil_samples.readings import Reading, UpTo
from gridlife.transformers.oil_samples.schemas import GASES, MOST, OIL_TESTS

READINGS = (*GASES, *OIL_TESTS)
DETAILS = ("reported_tdcg_ppm", "oil_temperature_c", "laboratory", "remark")
MOST_SAMPLES = 200_000

_BOUNDS = {name: UpTo(MOST.get(name, 1_000_000)) for name in READINGS}


@dataclass(slots=True)
class Draft:
    row: int
    external_id: str | None
    transformer_id: UUID
    sampled_on: date
    values: Json = field(default_factory=dict)
    """The cells that are not empty, as they are stored."""

    def readings(self, names: tuple[str, ...]) -> Json:
        return {name: self.values[name] for name in names if name in self.values}


class Drafts:
    def __init__(self, table: Table, tenures: Tenures, errors: RowErrors) -> None:
        self._table, self._tenures, self._errors = table, tenures, errors
        self._readings = [name for name in READINGS if name in table.present]
        self.found: dict[str | tuple[UUID, date], Draft] = {}

    def take(self, row: Row) -> None:
        self._errors.extend(row.errors)
        if row.errors:
            return
        try:
            self._join(self._draft(row))
        except Invalid as error:
            self.refuse(row.number, error)
        if len(self.found) > MOST_SAMPLES:
            raise TooLarge(f"The file has over {MOST_SAMPLES:,} samples. Split it.")

    def refuse(self, row: int, error: Invalid) -> None:
        name = error.errors[0].field if error.errors else None
        if name == "transformer" and name not in self._table.present:
            name = "transformer_id"
        column = self._table.heading(name) if name and name in self._table.present else None
        self._errors.add(row, column, error.errors[0].message if error.errors else error.detail)

    def _draft(self, row: Row) -> Draft:
        given, day = row.values, row.values["sampled_on"]
        tenure = self._tenure(given["transformer_id"], given["transformer"], day)
        tenure.refuse_outside(day)
        values = {n: self._written(n, given) for n in self._readings if given[n] is not None}
        if not values:
            raise Invalid("has no reading of gas or oil.")
        values |= {n: given[n] for n in (*DETAILS, "exclusion_reason") if given[n] is not None}
        return Draft(row.number, given["external_id"], tenure.id, day, values)

    def _tenure(self, id: UUID | str | None, name: str | None, day: date) -> Tenure:
        """An export from another installation has ids that are unknown here."""
        if isinstance(id, UUID) and id in self._tenures.by_id:
            tenure = self._tenures.by_id[id]
            if name is not None and name != tenure.external_id:
                raise Invalid("is not the unit that transformer_id names.", field="transformer")
            return tenure
        if name is None and id is None:
            raise Invalid("must have a value.", field="transformer")
        return self._tenures.named(name or str(id), day)

    def _written(self, name: str, given: Json) -> float | str:
        value, factor = given[name].value + 0.0, self._table.factor(name)
        if factor != 1:
            value = float(f"{value * factor:.12g}")
        try:
            return _BOUNDS[name].check(Reading(value, given[name].relation)).written()
        except ValueError as error:
            raise Invalid(f"{error}.", field=name) from None

    def _join(self, draft: Draft) -> None:
        place = draft.transformer_id, draft.sampled_on
        first = self.found.setdefault(draft.external_id or place, draft)
        if first is draft:
            return
        if (first.transformer_id, first.sampled_on) != place:
            message = f"row {first.row} has the same number, for another transformer or day."
            raise Invalid(message, field="external_id")
        for name, value in draft.values.items():
            if name not in ("laboratory", "remark") and first.values.get(name, value) != value:
                raise Invalid(
                    f"row {first.row} is the same sample, with another value. If they are two, "
                    "give each its own sample number.",
                    field=name,
                )
        for name in draft.values.keys() & first.values.keys() & {"laboratory", "remark"}:
            if draft.values[name] not in first.values[name]:
                joined = f"{first.values[name]}; {draft.values[name]}"
                if len(joined) > (10_000 if name == "remark" else 200):
                    raise Invalid(f"is too long together with row {first.row}.", field=name)
                first.values[name] = joined
        first.values = draft.values | first.values
