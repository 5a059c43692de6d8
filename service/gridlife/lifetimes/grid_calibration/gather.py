"""What the API settles at once, and what the worker reads."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple
from uuid import UUID

from sqlalchemy import Select, select, union
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.condition.selection import lines_in_service
from gridlife.assets.faults.tables import Fault
from gridlife.assets.register.areas import among
from gridlife.assets.register.choice import LineChoice
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.core.jobs.kinds import Frozen, Progress
from gridlife.core.parameters import store
from gridlife.kit import clock
from gridlife.kit.errors import Forbidden, Invalid
from gridlife.kit.roles import PLANNERS, Caller
from gridlife.lifetimes.condition_models.grid import Make
from gridlife.lifetimes.condition_models.parameters import prior
from gridlife.lifetimes.condition_models.reading import in_period, read_stock
from gridlife.lifetimes.condition_models.stock import Stock
from gridlife.lifetimes.grid_calibration.request import (
    GridCalibrationInputs,
    GridCalibrationRequest,
)
from gridlife.lifetimes.models.parameters import LIFETIME_MODELS

MOST_VALUES = 20
"""Of an attribute that forms groups."""
MOST_MAKES = 500
_LONGEST_VALUE = 200


class LoggedFault(NamedTuple):
    lines: Sequence[int]
    """Its line, or those of its feeder, by their number in the stock."""
    on_feeder: bool
    cause_class: str
    kind: str | None
    minutes: float | None


@dataclass(frozen=True)
class Read:
    stock: Stock
    districts: list[str | None]
    """Of each line."""
    faults: list[LoggedFault]
    unplaced_faults: int
    """Logged on a feeder that no line has."""


def _lines(session: Session, choice: LineChoice, as_of: date) -> Select[*tuple[Any, ...]]:
    return lines_in_service(choice.conditions(session), as_of)


def gather(
    session: Session, request: GridCalibrationRequest, caller: Caller
) -> Frozen[GridCalibrationInputs]:
    if request.publish_as and not caller.roles & PLANNERS:
        raise Forbidden(f"publish_as needs one of the roles {', '.join(sorted(PLANNERS))}.")
    as_of = request.as_of or clock.today()
    if as_of > clock.today():
        raise Invalid("cannot be in the future.", field="as_of")
    if request.log_from_date and request.log_from_date > as_of:
        raise Invalid(f"cannot be after {as_of}, the last day that counts.", field="log_from_date")
    if request.filters and not session.scalar(select(_lines(session, request, as_of).exists())):
        raise Invalid("No line in service fits the filters. Check them.", code="no_lines")
    experts, version = store.load(
        session, LIFETIME_MODELS, request.parameters.lifetime_models, "parameters.lifetime_models"
    )
    graded = session.scalars(select(Checkpoint.kind).where(Checkpoint.takes == "grade"))
    inputs = GridCalibrationInputs(
        request=request,
        as_of=as_of,
        prior=prior(experts, sorted(filter(None, graded))),
        lifetime_models=version,
    )
    return Frozen(inputs, parameters=[version])


def read(session: Session, inputs: GridCalibrationInputs, progress: Progress) -> Read:
    request, as_of = inputs.request, inputs.as_of
    chosen = _lines(session, request, as_of).add_columns(Line.feeder)
    lines = session.execute(chosen.order_by(Line.external_id, Line.id)).all()
    ids, attributes = [line.line_id for line in lines], list(dict.fromkeys(request.group_by))
    for name in attributes:
        _check_values(session, ids, name)
    stock = read_stock(
        session,
        ids,
        as_of,
        attributes=attributes,
        log_from_date=request.log_from_date,
        progress=progress,
    ).stock
    if attributes and len({Make.of(part) for part in stock.parts}) > MOST_MAKES:
        message = f"splits the materials into more than {MOST_MAKES} groups. Name fewer attributes."
        raise Invalid(message, code="too_many_groups", field="group_by")

    places: dict[UUID | str, list[int]] = defaultdict(list)
    for number, line in enumerate(lines):
        places[line.line_id].append(number)
        places[line.feeder].append(number)
    faults, unplaced = [], 0
    if stock.log:
        feeders = set(session.scalars(select(Line.feeder).distinct()))
        columns = Fault.line_id, Fault.feeder, Fault.cause_class, Fault.kind, Fault.duration_minutes
        logged = select(*columns).where(in_period(stock.log)).order_by(Fault.occurred_at, Fault.id)
        for line_id, feeder, cause_class, kind, minutes in session.execute(logged):
            if (place := line_id or feeder) in places:
                faults.append(
                    LoggedFault(places[place], line_id is None, cause_class, kind, minutes)
                )
            unplaced += line_id is None and feeder not in feeders
    return Read(stock, [line.district for line in lines], faults, unplaced)


def _check_values(session: Session, line_ids: list[UUID], name: str) -> None:
    owners = (Line, Line.id), (Pylon, Pylon.line_id), (Component, Component.line_id)
    each = (
        select(table.attributes[name].astext).where(line == among(line_ids))
        for table, line in owners
    )
    values = [value for value in session.scalars(union(*each).limit(MOST_VALUES + 3)) if value]
    if len(values) > MOST_VALUES:
        message = f"{name} has more than {MOST_VALUES} values. Choose an attribute with fewer."
        raise Invalid(message, code="too_many_groups", field="group_by")
    if any(len(value) > _LONGEST_VALUE or value != value.strip() for value in values):
        raise Invalid(
            f"{name} has a value that is longer than {_LONGEST_VALUE} characters, or that begins "
            "or ends with a space. Mend it in the register.",
            field="group_by",
        )
