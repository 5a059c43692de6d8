"""Which open order to do first. Each test decides only where those before it are equal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import get_args

from sqlalchemy import ColumnElement, func, select
from sqlalchemy.orm import Session

from gridlife.kit import clock
from gridlife.kit.paging import Page, PageQuery, read_cursor, write_cursor
from gridlife.kit.schemas import Notice
from gridlife.maintenance.deviations.schemas import Severity
from gridlife.maintenance.deviations.tables import OPEN as OPEN_DEVIATION
from gridlife.maintenance.deviations.tables import Deviation
from gridlife.maintenance.work_orders import schemas
from gridlife.maintenance.work_orders.notices import reason
from gridlife.maintenance.work_orders.tables import OPEN, WorkOrder
from gridlife.maintenance.work_orders.tasks import answered

SEVERITIES: tuple[str, ...] = get_args(Severity)
"""From the mildest to the worst."""


@dataclass
class _Stake:
    """The open deviations that an order's open tasks answer."""

    dangers: int = 0
    worst: int = -1
    count_of_worst: int = 0
    groundless: int = 0


def ranked(
    session: Session, conditions: Sequence[ColumnElement[bool]], query: PageQuery
) -> Page[schemas.RankedWorkOrder]:
    wanted = (WorkOrder.status.in_(OPEN), *conditions)
    orders = list(session.scalars(select(WorkOrder).where(*wanted)))
    stakes = {order.id: _Stake() for order in orders}
    links = answered().distinct().subquery()
    danger = func.count().filter(Deviation.trigger == "danger_to_public")
    for id, severity, gone, count, dangers in session.execute(
        select(
            links.c.work_order_id, Deviation.severity, Deviation.grounds_gone, func.count(), danger
        )
        .join(Deviation, Deviation.id == links.c.deviation_id)
        .where(Deviation.status.in_(OPEN_DEVIATION))
        .group_by(links.c.work_order_id, Deviation.severity, Deviation.grounds_gone)
    ):
        if stake := stakes.get(id):
            if gone:
                stake.groundless += count
                continue
            stake.dangers += dangers
            if SEVERITIES.index(severity) > stake.worst:
                stake.worst, stake.count_of_worst = SEVERITIES.index(severity), count

    def key(order: WorkOrder) -> tuple[bool, int, int, int, int]:
        stake, due = stakes[order.id], (order.due_on or date.max).toordinal()
        return not stake.dangers, -stake.worst, due, -stake.count_of_worst, order.id.int

    orders.sort(key=key)
    start = 0
    if query.cursor is not None:
        last = read_cursor(query.cursor, bool, int, int, int, int)
        start = sum(key(order) <= last for order in orders)
    shown = orders[start : start + query.limit]
    return Page(
        items=[
            schemas.RankedWorkOrder(
                rank=rank,
                reasons=list(_reasons(order, stakes[order.id])),
                work_order=schemas.WorkOrder.model_validate(order),
            )
            for rank, order in enumerate(shown, start + 1)
        ],
        next_cursor=write_cursor(key(shown[-1])) if start + len(shown) < len(orders) else None,
    )


def _reasons(order: WorkOrder, stake: _Stake) -> Iterator[Notice]:
    if stake.dangers:
        yield reason("danger_to_public", count=stake.dangers)
    if stake.count_of_worst:
        yield reason("severity", severity=SEVERITIES[stake.worst], count=stake.count_of_worst)
    elif not stake.groundless:
        yield reason("no_deviation")
    if stake.groundless:
        yield reason("grounds_gone", count=stake.groundless)
    if order.due_on is None:
        yield reason("no_due_date")
    elif (days := (clock.today() - order.due_on).days) > 0:
        yield reason("overdue", due_on=str(order.due_on), days_overdue=days)
    else:
        yield reason("due", due_on=str(order.due_on), days_left=-days)
