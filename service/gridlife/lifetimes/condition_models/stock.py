"""Some lines' components with all their grades, and their faults, in a form that a job can keep."""

from collections.abc import Sequence
from datetime import date
from itertools import compress
from typing import Self
from uuid import UUID

from gridlife.assets.catalogue.schemas import Unit
from gridlife.kit.schemas import Schema

COLUMNS = ("line", "part", "history", "count", "installed", "built", "retired")
SPAN_KM = 0.08
_PIECES_IN_A_SET = 3


class StockPart(Schema):
    """What components have in common that neither a life nor a price tells apart."""

    kind: str
    material: str | None
    unit: Unit = "piece"
    quantity: float | None = None
    """Of each."""
    on_pylon: bool = True
    more_than_a_set: bool = False
    registered: bool = True
    """False for what is graded on a pylon, but has no component in the register."""
    own_groups: dict[str, str] = {}
    """By attribute. A replacement in kind has them too."""
    place_groups: dict[str, str] = {}
    """Those of its pylon and line, which hold for whatever is put there."""

    @property
    def priced_quantity(self) -> float:
        """A length that the register lacks has no price."""
        return self.quantity or float(self.unit == "piece")

    @property
    def size(self) -> float:
        """How many ordinary components it is worth, to the hazard and as a share of the line."""
        if not self.more_than_a_set or self.quantity is None:
            return 1.0
        per_unit = {"piece": 1 / _PIECES_IN_A_SET, "m": 0.001 / SPAN_KM, "km": 1 / SPAN_KM}
        return self.quantity * per_unit[self.unit]


class LoggedFaults(Schema):
    """One line's, in one year. Those logged on a feeder are shared by length among its lines."""

    year: int
    wear: bool
    kind: str | None
    count: float


class StockLine(Schema):
    line_id: UUID | None = None
    length_km: float | None
    installed_year: int | None = None
    faults: list[LoggedFaults] = []


class LoggedPeriod(Schema):
    from_date: date
    to_date: date


class Stock(Schema):
    """From `line` on, each list has an entry for each group of components that are alike.

    A year that is unknown is 0, and so is `retired` for what still stands.
    """

    as_of: date
    lines: list[StockLine]
    log: LoggedPeriod | None = None
    """Null where there is no fault log."""
    graded_kinds: list[str]
    """Those that have a checkpoint."""
    retirements_recorded: bool = False
    """Whether the register, on these lines or others, has any retired component."""
    parts: list[StockPart]
    histories: list[list[int]]
    """Each distinct run of readings, as year times 10 plus grade."""
    line: list[int]
    part: list[int]
    history: list[int]
    count: list[int]
    installed: list[int]
    built: list[int]
    """The year of the pylon, or else of the line."""
    retired: list[int]

    def of_lines(self, rows: Sequence[int]) -> Self:
        """With only these of its lines, which are in order."""
        if len(rows) == len(self.lines):
            return self
        place = {row: number for number, row in enumerate(rows)}
        kept = [line in place for line in self.line]
        columns = {name: list(compress(getattr(self, name), kept)) for name in COLUMNS}
        columns["line"] = [place[line] for line in columns["line"]]
        return self.model_copy(update=columns | {"lines": [self.lines[row] for row in rows]})
