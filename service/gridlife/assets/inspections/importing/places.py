"""Where a row belongs: by Gridlife's own ids where the register has them, else by external ids."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from uuid import UUID

from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from gridlife.assets.inspections.intake import plain
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.kit.errors import Invalid
from gridlife.kit.tables import Json
from gridlife.kit.tabular import Row
from gridlife.kit.tabular.vocabulary import quoted


class Places:
    """The assets that a batch names. An id that leads nowhere is passed on, to be held."""

    def __init__(self, session: Session, batch: Sequence[Row]) -> None:
        def given(name: str, rows: Sequence[Row] = batch) -> set[object]:
            return {row.values[name] for row in rows} - {None}

        with_ids = [row for row in batch if row.values["pylon_id"]]
        pylons = (
            select(Pylon.id, Pylon.external_id, Line.external_id)
            .join(Line)
            .where(
                or_(
                    Pylon.id.in_(given("pylon_id")),
                    Pylon.external_id.in_(given("pylon", with_ids)),
                )
            )
        )
        self._names: dict[UUID, dict[str, str | None]] = {}
        self._pylons_called: set[tuple[str | None, str | None]] = set()
        for id, pylon, line in session.execute(pylons):
            self._names[id] = {"pylon": pylon, "line": line}
            self._pylons_called |= {(line, pylon), (None, pylon)}

        components = (
            select(Component.external_id, Component.id, Component.retired_at)
            .where(
                or_(
                    Component.id.in_(given("component_id")),
                    Component.external_id.in_(given("component")),
                )
            )
            .order_by(Component.retired_at.nulls_last())
        )
        self._bearers: dict[str | None, list[tuple[UUID, datetime | None]]] = defaultdict(list)
        for external_id, id, retired_at in session.execute(components):
            self._names[id] = {"component": external_id}
            self._bearers[external_id].append((id, retired_at))

    def pylon_id(self, values: Json) -> UUID | None:
        """None where the external ids are to place the row."""
        id: UUID | None = values["pylon_id"]
        if self._is_registered("pylon_id", values) or not values["pylon"]:
            return id
        return None if (values["line"], values["pylon"]) in self._pylons_called else id

    def component_id(self, values: Json) -> UUID | None:
        """By external id, the one that bore it at the time; a successor may have taken it over."""
        id: UUID | None = values["component_id"]
        external_id, moment = values["component"], values["observed_at"]
        if self._is_registered("component_id", values) or external_id is None:
            return id
        bearers = self._bearers.get(external_id)
        if not bearers:
            raise Invalid(f"no component has the id {quoted(external_id)}.", field="component")
        return next((id for id, end in bearers if end is None or end > moment), bearers[-1][0])

    def _is_registered(self, column: str, values: Json) -> bool:
        """Refuses external ids that say otherwise, as in a copied row that is half edited."""
        names = self._names.get(values[column], {})
        for name, registered in names.items():
            if values[name] and plain(values[name]) != plain(registered):
                has = quoted(registered) if registered else "no external id"
                raise Invalid(
                    f"is {quoted(values[name])}, but by `{column}` the {name} has {has}. Empty the "
                    "cell that is wrong.",
                    field=name,
                )
        return bool(names)
