"""Reading JSON rows and GeoJSON features."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeGuard

from gridlife.assets.register_import.mapping import MappedProperties
from gridlife.assets.register_import.rows import BadRow, Layout, RowChecker
from gridlife.assets.register_import.staging import Staged
from gridlife.kit.tabular import Column, RecordReader, Row, RowError, TableOptions, fold
from gridlife.kit.tabular.formats import ColumnFormat
from gridlife.kit.tabular.rows import CellReader

_ID_PROPERTIES = ("externalid", "lokalid", "id")
_NAME_PROPERTIES = ("name", "navn")


class Records:
    def __init__(
        self, columns: list[Column], options: TableOptions, checker: RowChecker, field: str
    ) -> None:
        """`field` names the option that holds the mapping, as for `MappedProperties`."""
        self.reader = RecordReader(columns, options)
        self._mapped = MappedProperties(columns, options, field)
        self._cells = {c.name: CellReader(c, c.name, ColumnFormat(options), []) for c in columns}
        self._checker = checker

    def staged(self, records: Iterable[object]) -> Iterator[Staged]:
        for number, record in enumerate(records, start=1):
            feature = record if _is_feature(record) else None
            cells = record if feature is None else self._mapped.of(feature)
            if not isinstance(cells, Mapping):
                message = "must be an object, or a GeoJSON feature whose properties are one."
                row = Row(number, {}, {}, [RowError(row=number, column=None, message=message)])
                yield from self._checker.staged(row, Layout(frozenset(), (), str))
                continue
            self._mapped.meet(cells)
            row, present = self.reader.read(number, cells), self.reader.present(cells)
            blank = [
                key for key in cells if key not in row.extra and not self._mapped.column_of(key)
            ]
            if feature is not None and not row.errors:
                try:
                    self._add_feature(row, feature)
                except BadRow as bad:
                    row.errors = [RowError(row=number, column=bad.name, message=bad.message)]
            yield from self._checker.staged(row, Layout(present, blank, self.reader.heading))
        self._mapped.refuse_unmet()

    def _add_feature(self, row: Row, feature: Mapping[str, Any]) -> None:
        """A point is a pylon and a line is a line. Its own id serves where no property names it."""
        values, shape = row.values, feature.get("geometry")
        form = shape.get("type") if isinstance(shape, Mapping) else None
        if shape is not None and form not in ("Point", "LineString", "MultiLineString"):
            raise BadRow("geometry", "must be a Point, a LineString, a MultiLineString or null.")
        on_line = values["line"] or values["line_uuid"]
        at_site = not on_line and (
            values["site"] or values["component"] or values["component_uuid"]
        )
        level = "component" if at_site else "pylon" if form == "Point" else "line"
        if not (values[level] or values[f"{level}_uuid"]):
            values[level] = self._taken(row, level, _ID_PROPERTIES, feature.get("id"))
        if level == "line" and not values["line_name"] and not (values["pylon"] or values["kind"]):
            values["line_name"] = self._taken(row, "line_name", _NAME_PROPERTIES)
        if shape is None:
            return
        coordinates = self._checker.coordinates
        try:
            if form == "Point":
                position = coordinates.point(shape.get("coordinates"))
                values["longitude"], values["latitude"] = position[:2]
            elif (values["pylon"] or values["component"]) and not values["line_uuid"]:
                row.extra["geometry"] = coordinates.line(shape)  # A span, not the whole line.
            else:
                values["line_geometry"] = json.dumps(coordinates.line(shape))
        except ValueError as error:
            raise BadRow("geometry", str(error)) from None

    def _taken(self, row: Row, name: str, keys: Iterable[str], otherwise: object = None) -> Any:
        """The first of these properties, which is then no attribute."""
        folded = {fold(key): key for key in row.extra}
        key = next((folded[key] for key in keys if key in folded), None)
        cell = otherwise if key is None else row.extra.pop(key)
        try:
            return self._cells[name].value_of(cell)
        except ValueError as error:
            raise BadRow(key or "id", str(error)) from None


def _is_feature(record: object) -> TypeGuard[Mapping[str, Any]]:
    return isinstance(record, Mapping) and record.get("type") == "Feature"
