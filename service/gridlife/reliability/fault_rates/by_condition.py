"""The wear outages of lines in the coming year, by the condition method."""

from collections.abc import Iterable
from datetime import date
from uuid import UUID

import numpy as np
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Line
from gridlife.engine.arrays import Floats
from gridlife.engine.upkeep.phases import wear_weights
from gridlife.engine.upkeep.records import NO_YEAR, Start
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.condition_models.grid import Grid
from gridlife.lifetimes.condition_models.notices import of_calibration
from gridlife.lifetimes.condition_models.reading import read_stock
from gridlife.lifetimes.condition_models.schemas import ConditionModels
from gridlife.reliability.fault_rates.from_register import (
    RegisterLineWear,
    RegisterWear,
    is_incomplete,
)
from gridlife.reliability.fault_rates.notices import notice


def predict(
    session: Session, line_ids: Iterable[UUID], as_of: date, models: ConditionModels
) -> RegisterWear:
    """A line with no component that has a model is left out, with a warning."""
    wanted = set(line_ids)
    ids = session.scalars(
        select(Line.id).where(Line.id == among(list(wanted))).order_by(Line.id)
    ).all()
    grid = Grid(read_stock(session, ids, as_of, attributes=models.attributes).stock, models)
    standing, outages = grid.records[grid.records.standing], _outages(grid)
    lines = [
        RegisterLineWear(line_id=ids[line], outages_per_year=outages[line])
        for line in np.unique(standing.line).tolist()
    ]
    warnings = [*of_calibration(models, as_of), *_gaps(grid, len(wanted) - len(lines))]
    return RegisterWear(as_of=as_of, lines=lines, warnings=warnings)


def _outages(grid: Grid) -> Floats:
    """Year 0 of a `Course`, whose wear is that of the states at its start."""
    today, records, outages = grid.today, grid.records, np.zeros(grid.lines)
    for make in today.makes:
        kind = today.kind_of(make)
        wear = (
            today.states(make, records.line, grid.lines, records.count * grid.sizes)
            @ wear_weights()
        )
        outages += grid.levels[kind] * (today.paces[:, kind] * wear.T).sum(axis=1)
    return outages


def _gaps(grid: Grid, empty_lines: int) -> list[Notice]:
    records, stock = grid.records[grid.records.standing], grid.stock
    kinds = np.zeros((grid.lines, len(grid.kinds)), dtype=bool)
    kinds[records.line, records.kind] = True
    counts = {
        "register_lines_empty": empty_lines,
        "register_lines_incomplete": sum(
            is_incomplete({grid.kinds[n] for n in np.flatnonzero(row)}) for row in kinds
        ),
        "register_age_unknown": records.count @ (records.starts[0] == Start.UNKNOWN),
        "register_ungraded": records.count @ (records.last_read == NO_YEAR),
        "register_without_model": sum(
            count
            for part, count, retired in zip(stock.part, stock.count, stock.retired, strict=True)
            if not retired
            and stock.parts[part].registered
            and stock.parts[part].kind not in grid.kinds
        ),
    }
    return [notice(code, count=int(count)) for code, count in counts.items() if count]
