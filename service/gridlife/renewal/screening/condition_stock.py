"""The lines' components with all their grades, for the `condition` method."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

import numpy as np
from sqlalchemy.orm import Session

from gridlife.assets.inspections.uncounted import uncounted_by_line
from gridlife.kit import clock
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.condition_models.reading import read_stock
from gridlife.lifetimes.condition_models.schemas import ConditionModels
from gridlife.lifetimes.condition_models.stock import Stock, StockPart
from gridlife.renewal.proposals.pricing import PriceList
from gridlife.renewal.proposals.standard import Successors
from gridlife.renewal.screening.inputs import ScreeningPartPrices
from gridlife.renewal.screening.notices import notice
from gridlife.renewal.screening.queries import Alike, CountedLine


def read(
    session: Session,
    lines: list[CountedLine],
    as_of: date,
    models: ConditionModels,
    assumed_age: float | None,
) -> Stock:
    """Fills in the lines' components and grades too, as `queries.count` does but for the years."""
    ids = [line.line_id for line in lines]
    found = read_stock(
        session, ids, as_of, attributes=models.attributes, log_from_date=models.log_from_date
    )
    stock, uncounted = found.stock, uncounted_by_line(session, ids, clock.end_of(as_of))
    if assumed_age is not None:
        stock.installed = [year or as_of.year - round(assumed_age) for year in stock.installed]
    last = [run[-1] % 10 if run else 0 for run in stock.histories]
    counts: dict[tuple[int, int, int], int] = defaultdict(int)
    for row, part, history, count, retired in zip(
        stock.line, stock.part, stock.history, stock.count, stock.retired, strict=True
    ):
        if not retired:
            counts[row, part, last[history]] += count
    for (row, number, grade), count in counts.items():
        own = stock.parts[number]
        quantity = None if own.quantity is None else own.quantity * count
        alike = Alike(
            own.kind,
            own.material,
            grade or None,
            count,
            None,
            None,
            None,
            own.unit,
            quantity,
            own.on_pylon,
            own.more_than_a_set,
        )
        (lines[row].components if own.registered else lines[row].unregistered).append(alike)
    for line, grades in zip(lines, found.grades, strict=True):
        line.grades, line.uncounted_grades = grades, uncounted.get(line.line_id, 0)
    return stock


def ages(stock: Stock) -> Iterator[tuple[float | None, int]]:
    """For each line: the mean age of what stands, by the pylon's or line's year where it has none
    of its own, and how many registered components have none."""
    line, installed = np.array(stock.line, dtype=np.int64), np.array(stock.installed)
    count, size = np.array(stock.count) * (np.array(stock.retired) == 0), len(stock.lines)
    year = np.where(installed > 0, installed, stock.built)
    registered = np.array([part.registered for part in stock.parts], dtype=bool)[stock.part]
    dated = np.bincount(line, count * (year > 0), size)
    total = np.bincount(line, count * (year > 0) * np.maximum(stock.as_of.year - year, 0), size)
    undated = np.bincount(line, count * registered * (installed == 0), size)
    for years, number, lacking in zip(
        total.tolist(), dated.tolist(), undated.tolist(), strict=True
    ):
        yield years / number if number else None, int(lacking)


def part_prices(
    parts: list[StockPart], prices: PriceList, successors: Successors, unplanned_factor: float
) -> list[ScreeningPartPrices]:
    def of(part: StockPart, material: str | None) -> tuple[float, float]:
        quantity = part.priced_quantity
        rate = prices.unit_cost(part.kind, material, part.unit)
        return (
            (quantity * rate.price_per_unit, quantity * rate.crew_hours_per_unit)
            if rate
            else (0, 0)
        )

    found = []
    for part in parts:
        successor = successors.get((part.kind, part.material))
        planned, hours = of(part, successor or part.material)
        in_kind = unplanned_factor * of(part, part.material)[0]
        found.append(
            ScreeningPartPrices(
                in_kind=in_kind, successor=successor, planned=planned, planned_hours=hours
            )
        )
    return found


def unpriced(
    parts: list[StockPart], prices: list[ScreeningPartPrices], kinds: set[str]
) -> list[Notice]:
    free = {
        part.kind for part, price in zip(parts, prices, strict=True) if not price.in_kind
    } & kinds
    return [notice("upkeep_unpriced", kinds=", ".join(sorted(free)))] if free else []
