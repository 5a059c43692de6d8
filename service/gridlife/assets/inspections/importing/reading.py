"""From a table's rows to observations."""

import re
from collections.abc import Sequence
from functools import partial
from typing import get_args
from uuid import UUID, uuid5

from pydantic import ValidationError
from pydantic_core import to_json
from sqlalchemy.orm import Session

from gridlife.assets.catalogue import vocabularies
from gridlife.assets.catalogue.shipped import DEFAULT_SCALE
from gridlife.assets.catalogue.store import by_code
from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.inspections.importing.places import Places
from gridlife.assets.inspections.intake import plain
from gridlife.assets.inspections.measurements import NewMeasurements, PoleRot
from gridlife.assets.inspections.schemas import FLAGS, Doubt, NewObservation
from gridlife.kit.errors import Invalid
from gridlife.kit.tables import Json
from gridlife.kit.tabular import (
    Boolean,
    Choice,
    Column,
    Identifier,
    Moment,
    Parsed,
    Row,
    Text,
    Vocabulary,
)
from gridlife.kit.tabular.cells import Integer, Number, answer_in
from gridlife.kit.tabular.vocabulary import quoted

PLACES = ("pylon", "component", "pylon_id", "component_id")
"""A row needs one of these."""

_IDS = UUID("0b6f3c1e-5d52-4c0a-9a57-6e1f0c7d2b94")
_CONTENT = (
    *("line", "pylon", "component", "checkpoint", "grade", "answer", "scale"),
    *("observed_at", "remark", "inspector"),
)
"""What an id is derived from. Were this or `_IDS` changed, an old file would be stored again."""
_DETAILS = (
    *(*FLAGS, "latitude", "longitude"),
    *("corrects_id", "withdraws", "checklist_version", "assignment_id"),
)
"""These and the diameters join in the id only where they have a value."""
_DIAMETERS = tuple(PoleRot.model_fields)
_HELD_AS = (*get_args(Doubt), "discarded")

_NETBAS_CHECKPOINT = re.compile(r"(?:fornyelse\W*)?(\d\d?)?\W*(.*)", re.I | re.S)
_GRADE = re.compile(r"(\d{1,3})(?:[.,]0+)?(?:[eE]\+?0+)?(?:\s*[-–—:.=(]\s*[^\W\d].*)?", re.S)

_PYLON = (
    *("pylon_external_id", "Pylon number", "Object number", "Mast", "Mastenummer", "Mastenr"),
    *("Mastnr", "Mastepunkt", "Objektnummer", "Objektnr", "Objekt-ID"),
)
_GRADE_HEADINGS = ("Karakter", "Tilstand", "Tilstandskarakter", "Tilstandsgrad", "Alvorlighetsgrad")
_REMARK = ("Remarks", "Comment", "Merknad", "Merknader", "Anmerkning", "Kommentar", "Bemerkning")
_INSPECTOR = (
    *("Reporter", "Reported by", "Inspektør", "Kontrollør", "Rapportør", "Rapportert av"),
    *("Registrert av", "Utført av", "Innmelder", "Meldt av"),
)
_TIME = (
    *("Date", "Observed", "Dato", "Tidspunkt", "Kontrolldato", "Befaringsdato", "Inspeksjonsdato"),
    *("Registrert dato", "Rapportert dato", "Utført dato"),
)


def columns(session: Session) -> list[Column]:
    checkpoint = Parsed(partial(_checkpoint, vocabularies.checkpoints(session)))
    return [
        Column("id", Parsed(_uuid), ("observation_id",)),
        Column("line", Identifier(), ("line_external_id", "Linje", "Linje-ID")),
        Column("pylon", Identifier(), _PYLON),
        Column("component", Identifier(), ("component_external_id", "Komponent-ID")),
        Column("pylon_id", Parsed(partial(_own_id, "pylon"))),
        Column("component_id", Parsed(partial(_own_id, "component"))),
        Column("checkpoint", checkpoint, ("Kontrollpunkt", "Sjekkpunkt"), required=True),
        Column("grade", Parsed(_grade_or_answer), _GRADE_HEADINGS),
        Column("answer", Boolean(), ("Svar",)),
        Column("scale", Choice(vocabularies.grade_scales(session)), ("Skala",)),
        Column("observed_at", Moment(), _TIME, required=True),
        Column("remark", Text(10_000), _REMARK),
        Column("inspector", Text(), _INSPECTOR),
        Column("unwanted_component", Boolean(), ("Uønsket komponent",)),
        Column("unwanted_design", Boolean(), ("Uønsket design", "Uønsket utførelse")),
        Column("climbing_ban", Boolean(), ("Klatreforbud",)),
        Column("danger_to_public", Boolean(), ("Fare for tredjeperson",)),
        Column("latitude", Number(-90, 90), ("Breddegrad",)),
        Column("longitude", Number(-180, 180), ("Lengdegrad",)),
        *(Column(name, Number(0, 1000)) for name in _DIAMETERS),
        Column("corrects_id", Parsed(_reference)),
        Column("withdraws", Boolean()),
        Column("checklist_version", Integer(0, 2**31 - 1)),
        Column("assignment_id", Parsed(_reference)),
        Column("held_as", Parsed(_held_as)),
    ]


def _reference(text: str) -> UUID:
    if (id := _uuid(text)) is None:
        raise ValueError(f"{quoted(text)} is not a UUID.")
    return id


def _held_as(text: str) -> str:
    if text.lower() not in _HELD_AS:
        raise ValueError(f"{quoted(text)} must be one of {', '.join(_HELD_AS)}, or empty.")
    return text.lower()


def _given(values: Json, names: Sequence[str]) -> Json:
    return {n: values[n] for n in names if values[n] is not None and values[n] is not False}


def _measurements(diameters: Json) -> NewMeasurements | None:
    try:
        return NewMeasurements(pole_rot=PoleRot(**diameters)) if diameters else None
    except ValidationError as error:
        fault = error.errors()[0]
        message = fault["msg"].removeprefix("Value error, ")
        named = next((name for name in _DIAMETERS if message.startswith(name)), _DIAMETERS[0])
        raise Invalid(f"{message}.", field=str(next(iter(fault["loc"]), named))) from None


def _own_id(asset: str, text: str) -> UUID:
    if (id := _uuid(text)) is None:
        raise ValueError(
            f"{quoted(text)} is not a UUID. If the column holds external ids, state "
            f"column={asset}=HEADING; to leave it out, column={asset}_id=."
        )
    return id


def _derived_id(values: Json) -> UUID:
    own_ids = filter(None, (values["pylon_id"], values["component_id"]))
    details = _given(values, (*_DETAILS, *_DIAMETERS)).items()
    return uuid5(_IDS, to_json([*(values[name] for name in _CONTENT), *own_ids, *details]).decode())


def _uuid(text: str) -> UUID | None:
    """Another system's serial number is no id here."""
    try:
        return UUID(text)
    except ValueError:
        return None


def _checkpoint(known: Vocabulary, text: str) -> str:
    """NetBas writes "Fornyelse - 04 Stolpe". The name goes before the number."""
    parts = _NETBAS_CHECKPOINT.fullmatch(text)
    assert parts is not None
    spellings = [text, parts[2], f"Fornyelse - {parts[1]}"]
    return next(filter(None, map(known.find, spellings)), None) or known.code(text)


def _grade_or_answer(text: str) -> int | bool:
    if graded := _GRADE.fullmatch(text):
        return int(graded[1])
    if (answer := answer_in(text)) is None:
        raise ValueError(f"{quoted(text)} is neither a whole grade, such as 3, nor yes or no.")
    return answer


class Translator:
    """Makes observations of rows. An `Invalid` names the column at fault as its field."""

    def __init__(self, session: Session, batch: Sequence[Row], scale: str) -> None:
        self._scale = scale
        checkpoints = by_code(session, Checkpoint).values()
        self._questions = {each.code for each in checkpoints if each.takes == "answer"}
        self._places = Places(session, batch)

    def observation(self, row: Row) -> NewObservation:
        values = row.values | {"scale": row.values["scale"] or self._scale}
        if values["withdraws"]:
            values["scale"] = DEFAULT_SCALE
        else:
            self._sort_grade_from_answer(values)
        if (values["latitude"] is None) != (values["longitude"] is None):
            empty = "latitude" if values["latitude"] is None else "longitude"
            raise Invalid("give both latitude and longitude, or neither.", field=empty)
        if not values["id"]:
            for name in ("line", "pylon", "remark", "inspector"):
                values[name] = plain(values[name])
        if not any(values[name] for name in PLACES):
            raise Invalid("must have a value, unless the row names a component.", field="pylon")
        if values["withdraws"] and values["grade"] is not None:
            raise Invalid("must be empty in a withdrawal.", field="grade")
        return NewObservation(
            **_given(values, _DETAILS),
            measurements=_measurements(_given(values, _DIAMETERS)),
            id=values["id"] or _derived_id(values),
            line_external_id=plain(values["line"]),
            pylon_external_id=plain(values["pylon"]),
            pylon_id=self._places.pylon_id(values),
            component_id=self._places.component_id(values),
            checkpoint=values["checkpoint"],
            grade=values["grade"],
            answer=values["answer"],
            scale=values["scale"],
            observed_at=values["observed_at"],
            remark=values["remark"],
            inspector=plain(values["inspector"]) and values["inspector"],
        )

    def _sort_grade_from_answer(self, values: Json) -> None:
        """NetBas has both in one column."""
        checkpoint, given, answer = values["checkpoint"], values["grade"], values["answer"]
        if checkpoint not in self._questions:
            if type(given) is not int:
                raise Invalid(f"{checkpoint!r} needs a grade, such as 3.", field="grade")
            return
        answers = {given, answer} - {None}
        if len(answers) != 1 or not answers <= {True, False}:
            column = "grade" if answer is None else "answer"
            raise Invalid(f"{checkpoint!r} is a question, and needs a yes or a no.", field=column)
        values.update(grade=None, answer=bool(answers.pop()), scale=DEFAULT_SCALE)
