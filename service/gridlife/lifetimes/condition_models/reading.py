"""Reads a `Stock` from the register, the observations and the fault log."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any
from uuid import UUID

from sqlalchemy import (
    ColumnElement,
    CompoundSelect,
    Float,
    Integer,
    Text,
    and_,
    case,
    cast,
    exists,
    false,
    func,
    literal,
    null,
    or_,
    select,
    text,
    true,
    union_all,
)
from sqlalchemy.dialects.postgresql import aggregate_order_by
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.faults.exposure import window
from gridlife.assets.faults.tables import Fault
from gridlife.assets.inspections.graded import readings_at
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.kit import clock
from gridlife.kit.settings import settings
from gridlife.lifetimes.condition_models.stock import (
    COLUMNS,
    LoggedFaults,
    LoggedPeriod,
    Stock,
    StockLine,
    StockPart,
)

_LINES_AT_A_TIME = 2500


@dataclass(frozen=True)
class ReadStock:
    stock: Stock
    ids: list[UUID]
    """Where they were asked for: each group's component, or its pylon if it is not registered."""
    grades: list[Counter[tuple[str, int]]]
    """Each line's current grades, by checkpoint and grade."""


def read_stock(
    session: Session,
    line_ids: Sequence[UUID],
    as_of: date,
    *,
    attributes: Sequence[str] = (),
    log_from_date: date | None = None,
    one_by_one: bool = False,
    progress: Callable[[float], None] = lambda _: None,
) -> ReadStock:
    """As at the end of that day, with what has been retired by then. The lines keep their order."""
    moment, number = clock.end_of(as_of), {str(id): n for n, id in enumerate(line_ids)}
    graded = select(Checkpoint.kind).where(
        Checkpoint.takes == "grade", Checkpoint.kind.is_not(None)
    )
    checkpoints = Counter(str(kind) for kind in session.scalars(graded))
    several = max(checkpoints.values(), default=0) > 1
    parts: dict[tuple[Any, ...], int] = {}
    histories: dict[str | None, int] = {}
    grades: list[Counter[tuple[str, int]]] = [Counter() for _ in line_ids]
    rows: list[tuple[Any, ...]] = []
    session.execute(text("SET LOCAL work_mem = '64MB'"))
    for first in range(0, len(line_ids), _LINES_AT_A_TIME):
        progress(first / len(line_ids))
        some = list(line_ids[first : first + _LINES_AT_A_TIME])
        query = _groups(moment, some, attributes, one_by_one, several)
        for row in session.connection().execute(query).cursor.fetchall():
            line_id, id, checkpoint, second, readings, installed, built, retired = row[:8]
            line, count = number[line_id], row[-1]
            if readings and not retired:
                grades[line][checkpoint, int(readings[-1])] += count
            if not second:
                part = parts.setdefault(row[8:-1], len(parts))
                history = histories.setdefault(readings, len(histories))
                rows.append((line, part, history, count, installed, built, retired, id))

    # The database's order is arbitrary, and would show in what a seed gives.
    part_keys, history_keys = sorted(parts, key=repr), sorted(histories, key=str)
    new_part = {parts[key]: n for n, key in enumerate(part_keys)}
    new_history = {histories[key]: n for n, key in enumerate(history_keys)}
    rows = sorted((row[0], new_part[row[1]], new_history[row[2]], *row[3:]) for row in rows)
    *columns, ids = [list(each) for each in zip(*rows, strict=True)] or [[]] * (len(COLUMNS) + 1)
    period = log_period(session, as_of, log_from_date)
    stock = Stock(
        as_of=as_of,
        lines=_lines(session, line_ids, period),
        log=period,
        graded_kinds=sorted(checkpoints),
        retirements_recorded=bool(
            session.scalar(select(exists().where(Component.retired_at <= moment)))
        ),
        parts=[_part(attributes, *key) for key in part_keys],
        histories=[[*map(int, key.split())] if key else [] for key in history_keys],
        **dict(zip(COLUMNS, columns, strict=True)),
    )
    return ReadStock(stock, [UUID(id) for id in ids] if one_by_one else [], grades)


def _part(attributes: Sequence[str], *fields: Any) -> StockPart:
    names, values = list(StockPart.model_fields)[:-2], fields[len(StockPart.model_fields) - 2 :]
    own, place = (
        {n: v for n, v in zip(attributes, values[at::2], strict=True) if v} for at in (0, 1)
    )
    return StockPart(**dict(zip(names, fields, strict=False)), own_groups=own, place_groups=place)


def _year(moment: Any) -> ColumnElement[int]:
    return cast(func.date_part("year", func.timezone(str(settings().time_zone), moment)), Integer)


def _groups(
    moment: datetime, ids: list[UUID], attributes: Sequence[str], one_by_one: bool, several: bool
) -> CompoundSelect[Any]:
    """A row for each group and checkpoint.

    Where a kind has `several` checkpoints, the one with the worst current grade is the component's,
    and the others are marked as second.
    """
    read = readings_at(moment, ids, of_retired=True).c
    place = func.coalesce(read.component_id, read.pylon_id)
    code = cast(_year(read.observed_at) * 10 + read.grade, Text)
    runs = (
        select(
            place.label("id"),
            read.checkpoint,
            func.bool_and(read.component_id.is_not(None)).label("registered"),
            func.string_agg(
                code, aggregate_order_by(literal(" "), read.observed_at, read.grade)
            ).label("readings"),
        )
        .group_by(place, read.checkpoint)
        .cte("runs")
        .c
    )

    def second(*alike: Any) -> ColumnElement[bool]:
        order = (func.right(runs.readings, 1).desc(), runs.checkpoint)
        return func.row_number().over(partition_by=alike, order_by=order) > 1

    def groups(own: Any) -> list[Any]:
        of_place = (
            func.coalesce(Pylon.attributes[n].astext, Line.attributes[n].astext) for n in attributes
        )
        return [each for n, at in zip(attributes, of_place, strict=True) for each in (own(n), at)]

    built = func.coalesce(Pylon.installed_year, Line.installed_year, 0)
    installed = func.coalesce(Component.installed_year, _year(Component.installed_at), 0)
    components = (
        select(
            *(Component.line_id, Component.id, runs.checkpoint),
            second(Component.id) if several else false(),
            runs.readings,
            installed,
            case((installed == 0, built), else_=0),
            case((Component.retired_at <= moment, _year(Component.retired_at)), else_=0),
            *(Component.kind, Component.material, Component.unit, Component.quantity),
            *(Component.pylon_id.is_not(None), Component.more_than_a_set(), true()),
            *groups(lambda name: Component.attributes[name].astext),
        )
        .select_from(Component)
        .join(Line, Line.id == Component.line_id)
        .outerjoin(Pylon, Pylon.id == Component.pylon_id)
        .outerjoin(runs.id.table, runs.id == Component.id)
        .where(Component.line_id == among(ids), Component.service_start() <= moment)
    )
    kind = func.coalesce(Checkpoint.kind, Checkpoint.code)
    unregistered = (
        select(
            *(Pylon.line_id, Pylon.id, runs.checkpoint),
            second(Pylon.id, kind) if several else false(),
            *(runs.readings, literal(0), built, literal(0)),
            *(kind, cast(null(), Text), literal("piece"), cast(null(), Float)),
            *(true(), false(), false()),
            *groups(lambda _: cast(null(), Text)),
        )
        .select_from(runs.id.table)
        .join(Pylon, and_(Pylon.id == runs.id, ~runs.registered))
        .join(Line, Line.id == Pylon.line_id)
        .join(Checkpoint, Checkpoint.code == runs.checkpoint)
    )

    def counted(query: Any) -> Any:
        named = (each.label(f"c{n}") for n, each in enumerate(query.selected_columns))
        line, id, *rest = query.with_only_columns(*named).subquery().c
        alone = [id] if one_by_one else []
        shown = cast(line, Text), cast(id if one_by_one else null(), Text)
        return select(*shown, *rest, func.count()).group_by(line, *alone, *rest)

    return union_all(counted(components), counted(unregistered))


def log_period(session: Session, as_of: date, from_date: date | None = None) -> LoggedPeriod | None:
    """From the new year before the company's first fault to the one after its last, or for two
    usual gaps between faults if that is longer. It does not pass `as_of`."""
    span = select(func.min(Fault.occurred_at), func.max(Fault.occurred_at), func.count())
    first, last, count = session.execute(span.where(Fault.counted())).one()
    if first is None:
        return None
    from_date = from_date or date(clock.local_date(first).year, 1, 1)
    quiet = clock.local_date(last) + 2 * (last - first) / count
    to_date = min(as_of, max(date(clock.local_date(last).year, 12, 31), quiet))
    return LoggedPeriod(from_date=from_date, to_date=to_date) if from_date <= to_date else None


def in_period(period: LoggedPeriod) -> ColumnElement[bool]:
    return and_(
        Fault.counted(), Fault.occurred_at.between(*window(period.from_date, period.to_date))
    )


def _lines(
    session: Session, line_ids: Sequence[UUID], period: LoggedPeriod | None
) -> list[StockLine]:
    wanted = Line.id == among(list(line_ids))
    rows = session.execute(select(Line.id, Line.length_km, Line.installed_year).where(wanted))
    lines = {
        id: StockLine(line_id=id, length_km=km or None, installed_year=year)
        for id, km, year in rows
    }
    if period:
        feeders: dict[str | None, dict[UUID, float]] = defaultdict(dict)
        fed = Line.feeder.in_(select(Line.feeder).where(wanted)), Line.retired_at.is_(None)
        for feeder, id, km in session.execute(
            select(Line.feeder, Line.id, Line.length_km).where(*fed)
        ):
            feeders[feeder][id] = km or 1.0
        where = Fault.line_id, case((Fault.line_id.is_(None), Fault.feeder)).label("feeder_only")
        what = (
            _year(Fault.occurred_at).label("year"),
            (Fault.cause_class == "wear").label("wear"),
            Fault.kind,
        )
        on_lines = or_(Fault.line_id == among(list(line_ids)), Fault.line_id.is_(None))
        counts = select(*where, *what, func.count()).where(in_period(period), on_lines)
        counts = counts.group_by(*where, *what).order_by(*what, *where)
        for line_id, feeder, year, wear, kind, count in session.execute(counts):
            shares = {line_id: 1.0} if line_id else feeders.get(feeder, {})
            for id in shares.keys() & lines.keys():
                share = shares[id] / sum(shares.values())
                lines[id].faults.append(
                    LoggedFaults(year=year, wear=wear, kind=kind, count=count * share)
                )
    return [lines[id] for id in line_ids]
