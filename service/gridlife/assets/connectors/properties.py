"""Giving features the defaults of their connector."""

from gridlife.assets.connectors.schemas import ConnectorSource
from gridlife.assets.register_import.mapping import MappedProperties, as_table_options
from gridlife.kit.tables import Json
from gridlife.kit.tabular import Column


class Filler:
    def __init__(self, source: ConnectorSource, columns: list[Column]) -> None:
        self._source = source
        self.mapped = MappedProperties(columns, as_table_options(source.mapping), "mapping.{}")
        """Meets the properties as they came, since a default would hide one that is missing."""

    def fill(self, feature: Json) -> Json:
        properties = self.mapped.of(feature)
        if not isinstance(properties, dict):
            return feature  # The upsert reports it as a bad row.
        self.mapped.meet(properties)
        keys = {self.mapped.column_of(key): key for key in properties}
        for column, value in self._source.defaults.items():
            key = keys.get(column, self._source.mapping.get(column, column))
            if properties.get(key) in (None, ""):
                properties[key] = value
        return feature | {"type": "Feature", "properties": properties}
