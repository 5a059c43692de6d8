"""From the reader's rows to staged ones: what each row is about, and the rules within one row."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from sqlalchemy.orm import Session

from gridlife.assets.catalogue import vocabularies
from gridlife.assets.register_import.cells import When, attributes_text
from gridlife.assets.register_import.columns import BIT, BY_NAME, COLUMNS, EXPORTED_GRADES, Level
from gridlife.assets.register_import.coordinates import Coordinates
from gridlife.assets.register_import.quality import Findings
from gridlife.assets.register_import.schemas import RegisterOptions
from gridlife.assets.register_import.staging import Staged
from gridlife.kit.tabular import Row, RowErrors
from gridlife.kit.tabular.cells import MISSING, answer_in

_OF = {
    level: frozenset(column.name for column in COLUMNS if column.level == level)
    for level in ("line", "pylon", "component")
}
_OWN = ("installed_year", "retired_at", "retirement_reason", "attributes")
"""In a row without a component, these are about its pylon, or else its line."""
_YEARS = ("installed_year", "pylon_installed_year", "line_installed_year")
_ENDS = ("renovated_at", "retired_at", "pylon_retired_at", "line_retired_at")
_MOMENTS = frozenset(column.name for column in COLUMNS if column.holds == "moment")
_POSITION = frozenset({"latitude", "longitude", "easting", "northing"})
_COMPONENT_KEYS = frozenset({"kind", "component", "component_uuid"})
_UUIDS = frozenset({"line_uuid", "pylon_uuid", "component_uuid"})
_TOTALS = frozenset({"sum", "total", "totalt", "totalsum", "sum totalt", "grand total", "i alt"})
_MOST_ATTRIBUTE_COLUMNS = 2_000


class BadRow(Exception):
    def __init__(self, name: str | None, message: str) -> None:
        self.name, self.message = name, message


@dataclass(frozen=True, eq=False)
class Layout:
    """The columns of a row, empty ones too."""

    present: frozenset[str]
    unknown: Sequence[str]
    heading: Callable[[str], str]
    whole: bool = False
    """Every value is in a present column. A feature has some from its geometry too."""


@cache
def _stated(present: frozenset[str], subject: Level) -> int:
    """An empty cell clears a field only of the record that the row is about."""
    names = set(present)
    if subject != "component":
        names |= {f"{subject}_{name}" for name in _OWN if name in present}
    if present & _POSITION:
        names |= _POSITION
    if "length_m" in present:
        names.add("quantity")
    return sum(BIT.get(name, 0) for name in names & _OF[subject])


def _is_total(cells: Staged) -> bool:
    """Taken as a line, it would double the kilometres. An export's rows have a UUID."""
    return "line_uuid" not in cells and cells["line"].lower().rstrip(":") in _TOTALS


class RowChecker:
    def __init__(
        self, session: Session, options: RegisterOptions, coordinates: Coordinates
    ) -> None:
        self.coordinates = coordinates
        self.errors = RowErrors()
        self.findings = Findings()
        self.count = 0
        self.attribute_columns: dict[str, None] = {}
        self._kinds = vocabularies.kinds(session)
        self._materials = {
            kind: cache(vocabulary.code)
            for kind, vocabulary in vocabularies.materials(session).items()
        }
        self._placeholders = {0, *options.placeholder_years}
        self._reported: set[tuple[object, ...]] = set()

    def staged(self, row: Row, layout: Layout) -> Iterator[Staged]:
        """Nothing for a bad row, and two for a component that has been renovated."""
        self.count += 1
        if row.errors:
            self.errors.extend(row.errors)
            return
        values = row.values
        names = layout.present if layout.whole else values
        cells = {name: value for name in names if (value := values[name]) is not None}
        try:
            yield from self._checked(row, cells, layout)
        except BadRow as bad:
            self.errors.add(row.number, bad.name and layout.heading(bad.name), bad.message)

    def _checked(self, row: Row, cells: Staged, layout: Layout) -> list[Staged]:
        on_line = "line" in cells or "line_uuid" in cells
        on_pylon = "pylon" in cells or "pylon_uuid" in cells
        if on_pylon and not on_line:
            raise BadRow("line", "a pylon's id is unique on its line only, so give the line too.")
        subject: Level = "pylon" if on_pylon else "line"
        if not _COMPONENT_KEYS.isdisjoint(cells):
            subject = "component"
        elif not on_line:
            raise BadRow("line", "the row names no line, and no kind or id of a component.")
        elif not on_pylon and _is_total(cells):
            raise BadRow("line", "this looks like a row of totals, not a line. Remove the row.")
        else:
            self._without_component(cells, subject, layout, row.extra)
        if not on_pylon:
            if subject == "line" and (
                stray := _OF["pylon"] & cells.keys() - {"easting", "northing"}
            ):
                raise BadRow("pylon", f"`{min(stray)}` is about a pylon, so give the pylon's id.")
            self._as_attributes(cells, "pylon", layout, row.extra)
        elif not _POSITION.isdisjoint(cells):
            self._locate(cells)
        if not on_line:
            self._as_attributes(cells, "line", layout, row.extra)

        cells["row"], cells["subject"] = row.number, subject
        cells["stated"] = _stated(layout.present, subject)
        if row.extra or layout.unknown:
            if not _UUIDS.isdisjoint(cells):
                row.extra = {k: v for k, v in row.extra.items() if k not in EXPORTED_GRADES}
            self._keep_unknown(cells, row.extra, layout.unknown)
        if "installed_at" in cells:
            self._settle_installation(cells)
        for name in _YEARS:
            if cells.get(name) in self._placeholders:
                self._drop_placeholder(cells, name)
        for name in _ENDS:
            if name in cells and cells[name].year in self._placeholders:
                self._report_placeholder(cells, name, cells.pop(name).year)
        lives = self._lives(cells) if subject == "component" else [cells]
        for life in lives:
            for name in _MOMENTS.intersection(life):
                when: When = life[name]
                life[name], life[f"{name}_span"] = when.moment, when.span
        return lives

    def _without_component(
        self, cells: Staged, subject: Level, layout: Layout, extra: dict[str, Any]
    ) -> None:
        if "installed_at" in cells:
            cells.setdefault("installed_year", cells.pop("installed_at").year)
        for name in _OWN:
            if name in cells:
                value = cells.pop(name)
                if cells.setdefault(f"{subject}_{name}", value) != value:
                    raise BadRow(
                        name, f"contradicts `{subject}_{name}` in a row with no component."
                    )
        if "kind" in layout.present and (stray := _OF["component"] & cells.keys()):
            raise BadRow("kind", f"`{min(stray)}` is about a component, so give its kind.")
        self._as_attributes(cells, "component", layout, extra)

    def _as_attributes(
        self, cells: Staged, level: Level, layout: Layout, extra: dict[str, Any]
    ) -> None:
        """Keep what has no record to go to, such as the position of a transformer at a site."""
        for name in _OF[level].intersection(cells):
            value = cells.pop(name)
            if BY_NAME[name].holds in ("json", "geometry"):
                value = json.loads(value)
            elif isinstance(value, When):
                value = value.year if value.span == "year" else value.moment.isoformat()
            extra[layout.heading(name)] = value
            self.findings.misplaced.setdefault(layout.heading(name), level)

    def _locate(self, cells: Staged) -> None:
        in_degrees = "latitude" in cells or "longitude" in cells
        east, north = ("longitude", "latitude") if in_degrees else ("easting", "northing")
        if east not in cells or north not in cells:
            missing = north if east in cells else east
            raise BadRow(missing, f"give both {north} and {east}, or neither.")
        try:
            position = self.coordinates.position(cells[east], cells[north], in_degrees)
        except ValueError as error:
            raise BadRow(north, str(error)) from None
        cells["longitude"], cells["latitude"] = position
        cells.pop("easting", None)
        cells.pop("northing", None)

    def _keep_unknown(self, cells: Staged, extra: dict[str, Any], unknown: Sequence[str]) -> None:
        if extra:
            try:
                cells["extras"] = attributes_text(extra)
            except ValueError as error:
                raise BadRow(None, f"the columns kept as attributes: {error}") from None
            if len(self.attribute_columns) < _MOST_ATTRIBUTE_COLUMNS:
                self.attribute_columns |= dict.fromkeys(extra)
        if blank := [heading for heading in unknown if heading not in extra]:
            cells["blank_extras"] = blank

    def _settle_installation(self, cells: Staged) -> None:
        when: When = cells["installed_at"]
        if cells.setdefault("installed_year", when.year) != when.year:
            raise BadRow("installed_year", f"`installed_at` is in {when.year}.")
        if when.span == "year" or when.year in self._placeholders:
            del cells["installed_at"]

    def _drop_placeholder(self, cells: Staged, name: str) -> None:
        year = cells[f"{name}_placeholder"] = cells.pop(name)
        if BY_NAME[name].level == cells["subject"]:
            cells["placeholder"] = True
        self._report_placeholder(cells, name, year)

    def _report_placeholder(self, cells: Staged, name: str, year: int) -> None:
        level = BY_NAME[name].level
        where = {
            "line": cells.get("line"),
            "pylon": cells.get("pylon") if level != "line" else None,
        }
        if level == "component":
            where["component"] = cells.get("component") or cells.get("kind")
        else:
            record = (name, *where.values(), cells.get(f"{level}_uuid"))
            if record in self._reported:
                return
            self._reported.add(record)
        self.findings.add("placeholder_year", row=cells["row"], value=year, **where)

    def _lives(self, cells: Staged) -> list[Staged]:
        for name in ("material", "renovated_material"):
            if name in cells:
                self._code_material(cells, name)
        if "length_m" in cells:
            metres = cells.pop("length_m")
            if (
                cells.setdefault("quantity", metres) != metres
                or cells.setdefault("unit", "m") != "m"
            ):
                raise BadRow(
                    "length_m", "contradicts the quantity and unit. Give one or the other."
                )
        if "replaces" in cells:
            self._read_replaces(cells)
        if "renovated_at" in cells:
            return _renovated(cells)
        if "renovated_material" in cells:
            raise BadRow("renovated_at", "give the year or date of the renovation too.")
        return [cells]

    def _code_material(self, cells: Staged, name: str) -> None:
        if cells[name].lower() in MISSING:
            del cells[name]
        elif "kind" not in cells:
            raise BadRow("kind", "a material belongs to a kind, so give the kind too.")
        else:
            try:
                cells[name] = self._materials[cells["kind"]](cells[name])
            except ValueError as error:
                raise BadRow(name, str(error)) from None

    def _read_replaces(self, cells: Staged) -> None:
        """It holds an external id, or "yes" or the kind for the one that stands in this place."""
        named = cells["replaces"]
        answer = answer_in(named) if len(named) > 1 and named.isalpha() else None
        if answer is None and "kind" in cells and self._kinds.find(named) == cells["kind"]:
            answer = True
        if answer is not None:
            del cells["replaces"]
        if answer is False:
            return
        if answer:
            cells["in_place"] = True
        else:
            cells.setdefault("component", named)
        cells["stated"] = 0  # What is empty is inherited, so a rerun must not clear it.


def _renovated(first: Staged) -> list[Staged]:
    """A renovation ends one life and starts another."""
    when: When = first.pop("renovated_at")
    material = first.pop("renovated_material", None)
    if first.get("installed_year", 0) > when.year:
        raise BadRow("renovated_at", f"is before it was installed, in {first['installed_year']}.")
    if "retired_at" in first and first["retired_at"].year < when.year:
        raise BadRow("renovated_at", "is after it was retired.")
    own = ("component_uuid", "replaces", "replaces_uuid", "in_place", "installed_at")
    placeholder = ("placeholder", "installed_year_placeholder")
    second = {name: value for name, value in first.items() if name not in own + placeholder}
    second |= {"installed_year": when.year, "stated": 0, "renovation": True}
    second |= {"replaces": first["component"]} if "component" in first else {"in_place": True}
    if when.span != "year":
        second["installed_at"] = when
    if material is not None:
        second["material"] = material
    return [first | {"retired_at": when, "retirement_reason": "renovated"}, second]
