"""From a table's rows to the places and figures of faults."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from typing import Any
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue import vocabularies
from gridlife.assets.faults.placing import Place
from gridlife.assets.faults.schemas import MOST
from gridlife.assets.register.areas import among, among_texts
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.kit.errors import Invalid
from gridlife.kit.tables import Json
from gridlife.kit.tabular import (
    Boolean,
    Choice,
    Column,
    Identifier,
    Integer,
    Moment,
    Number,
    Row,
    Text,
    Vocabulary,
)
from gridlife.kit.tabular.vocabulary import quoted

PLACES = ("line", "feeder", "component")
"""A file needs one of these."""
DURATIONS = ("duration_minutes", "duration_hours", "restored_at")

_CLASSES = Vocabulary(
    "cause class", {"wear": ["Slitasje"], "random": ["Tilfeldig"], "unknown": ["Ukjent"]}
)
_ID = ("id", "fault", "fault_id", "Feil-ID", "Feilnr", "Rapportnr", "Rapportnummer", "Hendelse-ID")
_TIME = (
    *("Date", "Start", "Started at", "Dato", "Tidspunkt", "Feildato", "Feiltidspunkt"),
    *("Starttid", "Starttidspunkt", "Hendelsestidspunkt"),
)
_KIND = ("Component kind", "Komponenttype", "Komponent", "Anleggsdel")
_MINUTES = ("Duration (min)", "Varighet (min)", "Varighet (minutter)", "Avbruddstid (min)")
_HOURS = ("Duration (h)", "Varighet (t)", "Varighet (h)", "Varighet (timer)")
_CUSTOMERS = ("Customers", "Kunder", "Antall kunder", "Berørte kunder", "Berørte sluttbrukere")
_ENERGY = ("ENS (kWh)", "ILE (kWh)", "Ikke levert energi (kWh)")


def columns(session: Session) -> list[Column]:
    def amount(name: str, *aliases: str) -> Column:
        return Column(name, Number(0, MOST[name]), aliases)

    return [
        Column("external_id", Identifier(), _ID),
        Column("occurred_at", Moment(), _TIME, required=True),
        Column("line", Identifier(), ("line_external_id", "Linje", "Linje-ID")),
        Column("pylon", Identifier(), ("pylon_external_id", "Mast", "Mastenummer", "Mastenr")),
        Column("component", Identifier(), ("component_external_id", "Komponent-ID")),
        Column("feeder", Identifier(), ("Avgang", "Radial")),
        Column("kind", Choice(vocabularies.kinds(session)), _KIND),
        Column("material", Text(), ("Materiale",)),
        Column("cause", Text(), ("Årsak", "Feilårsak", "Utløsende årsak")),
        Column("cause_class", Choice(_CLASSES), ("Årsaksklasse",)),
        Column("planned", Boolean(), ("Planlagt",)),
        amount("duration_minutes", *_MINUTES),
        Column("duration_hours", Number(0, MOST["duration_minutes"] // 60), _HOURS),
        Column("restored_at", Moment(), ("End", "Sluttid", "Sluttidspunkt", "Gjenopprettet")),
        amount("cost", "Kostnad", "Kostnad (kr)", "Kostnad (NOK)"),
        Column("kile", Number(0, MOST["cost"]), ("KILE (kr)", "KILE (NOK)", "Avbruddskostnad")),
        Column("customers_interrupted", Integer(0, MOST["customers_interrupted"]), _CUSTOMERS),
        amount("customer_minutes", "Kundeminutter"),
        amount("energy_not_supplied_kwh", *_ENERGY),
        Column("voltage_kv", Number(0.001, MOST["voltage_kv"]), ("Spenning (kV)",)),
        Column("area", Text(), ("Område",)),
        Column("description", Text(10_000), ("Remark", "Beskrivelse", "Merknad", "Kommentar")),
    ]


def duration_minutes(values: Json) -> float | None:
    if values["duration_minutes"] is not None:
        return float(values["duration_minutes"])
    if values["duration_hours"] is not None:
        return round(float(values["duration_hours"]) * 60, 6)
    if values["restored_at"] is None:
        return None
    minutes: float = (values["restored_at"] - values["occurred_at"]) / timedelta(minutes=1)
    if not 0 <= minutes <= MOST["duration_minutes"]:
        raise Invalid("is before the fault, or many years after it.", field="restored_at")
    return minutes


class Names:
    """Finds what a batch of rows calls by external id. An `Invalid` names the column."""

    def __init__(self, session: Session, batch: Sequence[Row]) -> None:
        def named(column: str) -> Any:
            return among_texts({row.values[column] for row in batch})

        lines = select(Line.external_id, Line.id).where(Line.external_id == named("line"))
        self._lines: dict[str | None, UUID] = dict(session.execute(lines).all())
        pylons = select(Pylon.line_id, Pylon.external_id, Pylon.id).where(
            Pylon.line_id == among(self._lines.values()), Pylon.external_id == named("pylon")
        )
        self._pylons = {(line, name): id for line, name, id in session.execute(pylons)}
        self._components: defaultdict[str | None, list[UUID]] = defaultdict(list)
        self._kinds: dict[str | None, str] = {}
        components = select(Component.external_id, Component.id, Component.kind).where(
            Component.external_id == named("component")
        )
        for name, id, kind in session.execute(components.order_by(Component.id)):
            self._components[name].append(id)
            self._kinds[name] = kind
        self._materials = vocabularies.materials(session)

    def place(self, values: Json) -> Place:
        line, pylon, component = values["line"], values["pylon"], values["component"]
        line_id = self._lines.get(line)
        pylon_id = self._pylons.get((line_id, pylon)) if line_id else None
        namesakes = self._components.get(component, [])
        if line and not line_id:
            raise Invalid(f"the register has no line {quoted(line)}.", field="line")
        if component and not namesakes:
            raise Invalid(f"the register has no component {quoted(component)}.", field="component")
        if pylon and line and not pylon_id:
            raise Invalid(f"the line has no pylon {quoted(pylon)}.", field="pylon")
        if pylon and not (line or component):
            raise Invalid("a pylon needs its line.", field="line")
        return Place(
            occurred_at=values["occurred_at"],
            line_id=line_id,
            pylon_id=pylon_id,
            component_id=namesakes[-1] if namesakes else None,
            namesakes=namesakes,
            feeder=values["feeder"],
            kind=values["kind"],
            material=self._material(values["kind"] or self._kinds.get(component), values),
        )

    def _material(self, kind: str | None, values: Json) -> str | None:
        material: str | None = values["material"]
        if material is None or kind is None:
            return material
        try:
            return self._materials[kind].code(material)
        except ValueError as error:
            raise Invalid(str(error), field="material") from None
