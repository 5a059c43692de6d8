"""Storing a file's faults, a batch at a time."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from uuid import UUID, uuid5

from pydantic_core import to_json
from sqlalchemy import insert, or_, select
from sqlalchemy.orm import Session

from gridlife.assets.faults.causes import FAULT_CAUSES, CauseClass, FaultCauses
from gridlife.assets.faults.importing.reading import (
    DURATIONS,
    PLACES,
    Names,
    columns,
    duration_minutes,
)
from gridlife.assets.faults.importing.schemas import (
    DoubtfulRow,
    FaultImportOptions,
    FaultImportResult,
    FaultLinks,
    ImportedCause,
)
from gridlife.assets.faults.notices import first_names, notice
from gridlife.assets.faults.placing import Place, Placer
from gridlife.assets.faults.store import BULK_LOCK
from gridlife.assets.faults.tables import Fault
from gridlife.assets.register.areas import among, among_texts
from gridlife.core.jobs.kinds import Progress
from gridlife.core.parameters.store import load
from gridlife.kit.database import lock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, ParameterChoice
from gridlife.kit.tables import Json
from gridlife.kit.tabular import Attempt, Row, RowErrors, Table, open_table
from gridlife.kit.tabular.notices import NOTICES as OF_TABLES

_BATCH = 5_000
_DOUBTS_LISTED = 10_000
_CAUSES_LISTED = 1_000
_KEYS = UUID("7d1c2a90-34be-4f6b-8c55-2e9a0b7f41d3")
_IDENTITY = ("occurred_at", "line", "pylon", "component", "feeder", "kind")
"""What a row with no id is known by. Were this or `_KEYS` changed, old files would count twice."""
_COPIED = (
    *("cause", "cost", "customers_interrupted", "customer_minutes", "energy_not_supplied_kwh"),
    *("voltage_kv", "area", "description"),
)


def run(
    session: Session, options: FaultImportOptions, path: Path, progress: Progress
) -> FaultImportResult:
    causes, version = load(session, FAULT_CAUSES, ParameterChoice(name=options.causes), "causes")
    with open_table(path, columns(session), options) as table:
        table.require_one_of(*PLACES)
        lock(session, BULK_LOCK)
        taker = _Taker(session, table, causes)
        attempt = Attempt(session, options, taker.errors)
        rows = table.rows(progress)
        while batch := list(islice(rows, _BATCH)):
            taker.take(batch)

    result = FaultImportResult(**attempt.end(table, taker.rows), parameters=[version])
    if table.unknown:
        names = first_names(table.unknown)
        result.warnings.append(notice("columns_not_read", count=len(table.unknown), **names))
    if attempt.stopped:
        return result
    result.warnings += taker.warnings()
    result.linked_to = FaultLinks(**taker.links)
    result.doubtful_rows = sorted(taker.doubtful, key=lambda each: each.row)
    result.causes = [
        ImportedCause(cause=cause, cause_class=cause_class, rows=count)
        for (cause, cause_class), count in taker.causes.most_common(_CAUSES_LISTED)
    ]
    return result.model_copy(update=taker.counts)


class _Taker:
    def __init__(self, session: Session, table: Table, causes: FaultCauses) -> None:
        self._session = session
        self._table = table
        self._classes = causes
        self._alike: Counter[UUID] = Counter()
        self._first: dict[str, tuple[int, int]] = {}
        self._doubts: Counter[str] = Counter()
        self._names: defaultdict[str, set[str]] = defaultdict(set)
        self.rows = 0
        self.errors = RowErrors()
        self.counts: Counter[str] = Counter()
        self.links: Counter[str] = Counter()
        self.causes: Counter[tuple[str | None, CauseClass]] = Counter()
        self.doubtful: list[DoubtfulRow] = []

    def take(self, batch: Sequence[Row]) -> None:
        self.rows += len(batch)
        good = self._placed(batch)
        known = or_(
            Fault.external_id == among_texts({row.values["external_id"] for row, _ in good}),
            Fault.import_key == among(row.values["import_key"] for row, _ in good),
        )
        stored: dict[object, Fault] = {}
        for each in self._session.scalars(select(Fault).where(known).with_for_update()):
            stored |= {key: each for key in (each.external_id, each.import_key) if key}
        new = []
        for row, place in good:
            keys = {name: row.values[name] for name in ("external_id", "import_key")}
            fault = stored.get(keys["external_id"] or keys["import_key"])
            values = self._values(row, place, fault)
            self._tally(row, place, values, fault)
            if fault is None:
                new.append(values | keys)
                self.counts["created"] += 1
                continue
            changed = {name: v for name, v in values.items() if getattr(fault, name) != v}
            for name, value in changed.items():
                setattr(fault, name, value)
            self.counts["updated" if changed else "unchanged"] += 1
        self._session.flush()
        if new:
            self._session.execute(insert(Fault).execution_options(render_nulls=True), new)

    def _placed(self, batch: Sequence[Row]) -> list[tuple[Row, Place]]:
        names, named, good = Names(self._session, batch), [], []
        for row in batch:
            self._identify(row)
            self.errors.extend(row.errors)
            if row.errors:
                continue
            try:
                row.values["duration_minutes"] = duration_minutes(row.values)
                named.append((row, names.place(row.values)))
            except Invalid as error:
                self._refuse(row, error)
        placer = Placer(self._session, [place for _, place in named])
        for row, place in named:
            try:
                settled = placer.settle(place)
                if not self._is_repeat(row):
                    good.append((row, settled))
            except Invalid as error:
                self._refuse(row, error)
        return good

    def _identify(self, row: Row) -> None:
        """An old log may hold two real faults that look alike, so they are numbered."""
        row.values["import_key"] = None
        if row.values["external_id"] is None:
            key = uuid5(_KEYS, to_json([row.values[name] for name in _IDENTITY]).decode())
            self._alike[key] += 1
            row.values.update(import_key=uuid5(key, str(self._alike[key])), nth=self._alike[key])

    def _is_repeat(self, row: Row) -> bool:
        if (id := row.values["external_id"]) is None:
            return False
        content = hash(to_json(row.values))
        first, its_content = self._first.setdefault(id, (row.number, content))
        if its_content != content:
            raise Invalid(f"row {first} has the same id, with other content.", field="external_id")
        if first != row.number:
            self.counts["unchanged"] += 1
        return first != row.number

    def _refuse(self, row: Row, error: Invalid) -> None:
        for cause in error.errors:
            name = cause.field or ""
            name = name if name in self._table.present else name.removesuffix("_id")
            column = self._table.heading(name) if name in self._table.present else None
            self.errors.add(row.number, column, cause.message)

    def _values(self, row: Row, place: Place, fault: Fault | None) -> Json:
        """A column that the file lacks leaves what is stored; an empty cell clears it."""
        given, present = row.values, self._table.present
        values = {name: given[name] for name in _COPIED if name in present}
        if "kile" in present and "cost" not in present:
            values["cost"] = given["kile"]
        if given["cause"]:
            values["cause"] = " ".join(given["cause"].split())
        values |= {"occurred_at": place.occurred_at, **place.fields()}
        if fault is not None and _says_no_more(place, fault):
            values |= {name: getattr(fault, name) for name in place.fields()}
        if not present.isdisjoint(DURATIONS):
            values["duration_minutes"] = given["duration_minutes"]
        if "planned" in present:
            values["planned"] = bool(given["planned"])
        cause, stated = values.setdefault("cause", fault and fault.cause), given["cause_class"]
        if fault and fault.cause_class_stated and "cause_class" not in present:
            stated = fault.cause_class if cause == fault.cause else None
        cause_class = stated or self._classes.classify(cause)
        return values | {"cause_class": cause_class, "cause_class_stated": bool(stated)}

    def _tally(self, row: Row, place: Place, values: Json, fault: Fault | None) -> None:
        nearest = (name for name in ("component", "pylon", "line") if values[f"{name}_id"])
        self.links[next(nearest, "feeder")] += 1
        self.causes[values["cause"], values["cause_class"]] += 1
        if not values["cause_class_stated"] and self._classes.lacks(values["cause"]):
            self._doubt(row, "unclassified_cause", values["cause"])
        if place.doubt and place.fields().items() <= values.items():
            self._doubt(row, place.doubt, place.feeder if place.doubt == "unknown_feeder" else None)
        if row.values.get("nth", 1) > 1:
            self._doubt(row, "rows_alike")
        if fault is not None and fault.voided_at is not None:
            self._doubt(row, "still_voided")

    def _doubt(self, row: Row, code: str, name: str | None = None) -> None:
        self._doubts[code] += 1
        if name is not None:
            self._names[code].add(name)
        if len(self.doubtful) < _DOUBTS_LISTED:
            self.doubtful.append(DoubtfulRow(row=row.number, code=code))

    def warnings(self) -> list[Notice]:
        if not self.rows:
            return [OF_TABLES.notice("no_rows", count=0)]
        return [
            notice(code, count=count, **first_names(self._names[code]))
            for code, count in self._doubts.items()
        ]


def _says_no_more(place: Place, fault: Fault) -> bool:
    """Then a nearer place that was entered since the last import is kept."""
    if place.doubt == "no_component_then" or place.occurred_at != fault.occurred_at:
        return False
    return all(value in (None, getattr(fault, name)) for name, value in place.fields().items())
