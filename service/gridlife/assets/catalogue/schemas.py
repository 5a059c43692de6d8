from typing import Annotated, Literal

from pydantic import Field

from gridlife.kit.schemas import Code, Grade, Name, Record, Schema, with_example

Unit = Literal["piece", "m", "km"]
Aliases = Annotated[list[Name], Field(max_length=100)]


class CatalogueEntryChange(Schema):
    """The wording of an entry. Its meaning cannot change, since stored records rest on it."""

    model_config = with_example(name_nb="Fuglemarkør")

    name_en: Name = ""
    name_nb: Name = ""
    aliases: Aliases = []


class _NewEntry(Schema):
    code: Code
    name_en: Name
    name_nb: Name
    aliases: Aliases = []
    """Other names by which imported files may call it."""


class NewKind(_NewEntry):
    model_config = with_example(
        code="bird_diverter", name_en="Bird diverter", name_nb="Fugleavviser"
    )

    unit: Unit = "piece"
    """The unit of a component that states none."""


class NewMaterial(_NewEntry):
    model_config = with_example(
        kind="pole", code="glulam", name_en="Glued timber", name_nb="Limtre"
    )

    kind: Code


class NewCheckpoint(_NewEntry):
    model_config = with_example(
        code="warning_sign", name_en="Warning sign", name_nb="Advarselsskilt"
    )

    kind: Code | None = None
    """The kind of component that it grades; null if it concerns the pylon as a whole."""
    takes: Literal["grade", "answer"] = "grade"
    """A grade, or a yes or no."""


class NewGradeScale(_NewEntry):
    model_config = with_example(
        code="traffic_light",
        name_en="Traffic light",
        name_nb="Trafikklys",
        lowest=1,
        grades=[1, 3, 5],
    )

    lowest: Annotated[int, Field(ge=0, le=100)] = 1
    """The scale's lowest number."""
    grades: Annotated[list[Grade], Field(min_length=2, max_length=101)]
    """What each of its numbers means, from `lowest` up, where 1 is as new and 5 is worst."""


class Kind(NewKind, Record):
    pass


class Material(NewMaterial, Record):
    pass


class Checkpoint(NewCheckpoint, Record):
    pass


class GradeScale(NewGradeScale, Record):
    pass
