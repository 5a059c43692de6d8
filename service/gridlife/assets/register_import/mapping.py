"""Following a stated mapping through JSON records, and noticing one that fits none of them."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from gridlife.kit.errors import Invalid
from gridlife.kit.tabular import Column, TableOptions
from gridlife.kit.tabular.columns import Matcher
from gridlife.kit.tabular.vocabulary import quoted

_MOST_SHOWN = 50


def as_table_options(mapping: Mapping[str, str]) -> TableOptions:
    return TableOptions(column=[f"{name}={key}" for name, key in mapping.items()])


class MappedProperties:
    def __init__(self, columns: list[Column], options: TableOptions, field: str) -> None:
        """`field` is the option that an error points to; `{}` in it stands for the column."""
        self.column_of = lru_cache(maxsize=4096)(Matcher(columns, options).name_of)
        self._field = field
        self._unmet = {name: key for name, key in options.mapping().items() if key}
        self._maps_id = "id" in self._unmet.values()
        self._seen: set[str] = set()

    def of(self, feature: Mapping[str, Any]) -> Any:
        """A feature's properties, and among them its own id if the mapping asks for `id`."""
        properties = feature.get("properties") or {}
        if self._maps_id and "id" in feature and isinstance(properties, Mapping):
            return {"id": feature["id"], **properties}
        return properties

    def meet(self, properties: Mapping[str, Any]) -> None:
        if self._unmet:
            for key in properties:
                self._unmet.pop(self.column_of(key) or "", None)
                if len(self._seen) < _MOST_SHOWN:
                    self._seen.add(key)

    def refuse_unmet(self) -> None:
        """A property that is misspelt or renamed would otherwise be read as never given."""
        if self._seen and self._unmet:
            name = min(self._unmet)
            raise Invalid(
                f"no record has the property {quoted(self._unmet[name])}, which is to hold "
                f"`{name}`. They have {', '.join(map(quoted, sorted(self._seen)))}. "
                "Nothing was changed.",
                code="missing_property",
                field=self._field.format(name),
            )
