"""The checklist's versions, kept in the parameter store.

The kind is not offered as one: those routes are closed to inspectors and would publish a
checklist without checking it against the catalogue.
"""

from sqlalchemy import Select, select
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import by_code
from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.checklists.schemas import (
    Checklist,
    ChecklistContent,
    ChecklistSummary,
    NewChecklist,
)
from gridlife.assets.checklists.shipped import shipped_checklist
from gridlife.core.parameters import store as parameters
from gridlife.core.parameters.store import ParameterKind
from gridlife.core.parameters.tables import ParameterSet
from gridlife.kit.errors import Invalid, NotFound, unknown

_NAME = "default"
_KIND = ParameterKind("checklist", "The inspectors' checklist.", ChecklistContent, {})


def store_shipped(session: Session) -> None:
    """Store the shipped checklist as version 1, unless there is one."""
    if session.scalar(stored().with_only_columns(ParameterSet.id).limit(1)) is None:
        first = insert(ParameterSet).values(
            kind=_KIND.name,
            name=_NAME,
            description="Shipped with Gridlife.",
            content=shipped_checklist().model_dump(mode="json"),
            created_by="gridlife",
        )
        session.execute(first.on_conflict_do_nothing())


def stored() -> Select[ParameterSet]:
    return select(ParameterSet).where(ParameterSet.kind == _KIND.name, ParameterSet.name == _NAME)


def versions(session: Session) -> set[int]:
    """Every version that a tablet may have."""
    return {1, *session.scalars(stored().with_only_columns(ParameterSet.version))}


def current(session: Session) -> Checklist:
    return load(session, None)


def load(session: Session, version: int | None) -> Checklist:
    if found := parameters.find(session, _KIND, _NAME, version):
        return _to_schema(found)
    raise NotFound(
        f"The checklist has no version {version}. The latest is {max(versions(session))}."
    )


def publish(session: Session, new: NewChecklist) -> Checklist:
    """Store the next version, provided that the catalogue knows all that it asks for."""
    known = by_code(session, Checkpoint)
    for index, checkpoint in enumerate(new.checkpoints):
        if checkpoint.code not in known:
            raise unknown("checkpoint", checkpoint.code, known, field=f"checkpoints[{index}].code")
        if checkpoint.takes != (takes := known[checkpoint.code].takes):
            raise Invalid(
                f"the catalogue says that {checkpoint.code!r} takes {takes!r}.",
                field=f"checkpoints[{index}].takes",
            )
    content = ChecklistContent(grades=new.grades, checkpoints=new.checkpoints, flags=new.flags)
    return _to_schema(parameters.publish(session, _KIND, _NAME, content, new.description))


def _to_schema(row: ParameterSet) -> Checklist:
    return Checklist.model_validate(row.content | ChecklistSummary.model_validate(row).model_dump())
