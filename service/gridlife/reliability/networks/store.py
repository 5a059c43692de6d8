"""Keeping networks, and linking their branches to the register."""

import hashlib
from uuid import UUID

from sqlalchemy import Text, Uuid, any_, literal, select
from sqlalchemy.dialects.postgresql import ARRAY
from sqlalchemy.orm import Session

from gridlife.assets.register.tables import Line
from gridlife.kit.schemas import Notice
from gridlife.kit.tables import add, fetch
from gridlife.reliability.networks.checks import Flaw
from gridlife.reliability.networks.quality import totals_of
from gridlife.reliability.networks.records import NewNetwork
from gridlife.reliability.networks.schemas import NetworkContent
from gridlife.reliability.networks.tables import NetworkRow


def content_of(session: Session, id: UUID, field: str = "network_id") -> NetworkContent:
    """A stored network, or a 422 that names `field`."""
    return NetworkContent.model_validate(fetch(session, NetworkRow, id, field=field).content)


def assumptions_of(session: Session, id: UUID) -> list[Notice]:
    """What was filled in for want of data. A result that rests on the network should say so."""
    return [Notice.model_validate(given) for given in fetch(session, NetworkRow, id).assumptions]


def link_lines(session: Session, content: NetworkContent) -> list[Flaw]:
    """Fills in both ids of each branch's line, and tells which lines the register lacks."""
    ids = list({branch.line_id for branch in content.branches} - {None})
    names = list({branch.line_external_id for branch in content.branches} - {None})
    lines = session.execute(
        select(Line.id, Line.external_id).where(
            (Line.id == any_(literal(ids, ARRAY(Uuid))))
            | (Line.external_id == any_(literal(names, ARRAY(Text))))
        )
    ).all()
    known = {key: line for line in lines for key in line if key is not None}
    found = []
    for index, branch in enumerate(content.branches):
        if (key := branch.line_id or branch.line_external_id) is None:
            continue
        name = "line_id" if branch.line_id else "line_external_id"
        if (line := known.get(key)) is None:
            message = f"Branch '{branch.id}' names the line '{key}', which the register lacks."
            found.append(Flaw("unknown_line", "branches", index, name, message))
        elif branch.line_external_id not in (None, line.external_id):
            message = f"Branch '{branch.id}' has one line's id and another external id. Give one."
            found.append(Flaw("invalid_network", "branches", index, name, message))
        else:
            branch.line_id, branch.line_external_id = line.id, line.external_id
    return found


def save(session: Session, new: NewNetwork, row: NetworkRow | None = None) -> NetworkRow:
    """Stores a checked and linked network, in place of `row` if that is given."""
    row = row or NetworkRow(assumptions=[])
    row.name, row.external_id, row.description = new.name, new.external_id, new.description
    digest = hashlib.sha256(new.network.model_dump_json(exclude_defaults=True).encode()).hexdigest()
    if digest != row.content_sha256:
        row.content = new.network.model_dump(mode="json", exclude_defaults=True)
        row.content_sha256, row.totals = digest, totals_of(new.network).model_dump()
    if new.assumptions is not None:
        row.assumptions = [assumption.model_dump() for assumption in new.assumptions]
    return add(session, row)
