"""The words by which an imported file may call the catalogue's entries."""

from collections.abc import Iterable

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.tables import Checkpoint, Entry, GradeScale, Kind, Material
from gridlife.kit.tabular.vocabulary import Vocabulary


def _vocabulary(noun: str, entries: Iterable[Entry]) -> Vocabulary:
    return Vocabulary(noun, {e.code: [e.name_en, e.name_nb, *e.aliases] for e in entries})


def kinds(session: Session) -> Vocabulary:
    return _vocabulary("kind", session.scalars(select(Kind)))


def materials(session: Session) -> dict[str, Vocabulary]:
    """For each kind: "Stål" is `steel` in a pole and `fe` in a conductor."""
    entries = session.scalars(select(Material)).all()
    return {
        kind: _vocabulary(f"{kind} material", (entry for entry in entries if entry.kind == kind))
        for kind in session.scalars(select(Kind.code))
    }


def checkpoints(session: Session) -> Vocabulary:
    return _vocabulary("checkpoint", session.scalars(select(Checkpoint)))


def grade_scales(session: Session) -> Vocabulary:
    return _vocabulary("scale", session.scalars(select(GradeScale)))
