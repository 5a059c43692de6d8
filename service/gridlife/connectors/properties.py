"""Giving features their id and defaults, and noticing a mapping that fits none of them."""

from functools import lru_cache

from gridlife.connectors.schemas import ConnectorSource
from gridlife.kit.errors import Invalid
from gridlife.kit.tables import Json
from gridlife.kit.tabular import Column, TableOptions
from gridlife.kit.tabular.columns import Matcher


class Filler:
    def __init__(self, source: ConnectorSource, columns: list[Column]) -> None:
        stated = TableOptions(column=[f"{name}={key}" for name, key in source.mapping.items()])
        self._source = source
        self._column_of = lru_cache(maxsize=4096)(Matcher(columns, stated).name_of)
        self._met: set[str] = set()

    def fill(self, feature: Json) -> Json:
        properties = feature.get("properties") or {}
        if not isinstance(properties, dict):
            return feature  # The upsert reports it as a bad row.
        if "id" in feature and "id" in self._source.mapping.values():
            properties.setdefault("id", feature["id"])
        self._met.update(properties)
        keys = {self._column_of(key): key for key in properties}
        for column, value in self._source.defaults.items():
            key = keys.get(column, self._source.mapping.get(column, column))
            if properties.get(key) in (None, ""):
                properties[key] = value
        return feature | {"type": "Feature", "properties": properties}

    def refuse_unmet(self) -> None:
        """A property that the service has renamed would otherwise be read as never given."""
        unmet = self._source.mapping.keys() - set(map(self._column_of, self._met))
        if self._met and unmet:
            raise Invalid(
                f"no feature has the property {self._source.mapping[min(unmet)]!r}. "
                f"They have {', '.join(map(repr, sorted(self._met)[:50]))}. Nothing was changed.",
                code="missing_property",
                field=f"mapping.{min(unmet)}",
            )
