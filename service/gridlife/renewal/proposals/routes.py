from typing import Annotated
from uuid import UUID

from fastapi import Query

from gridlife.assets.register.tables import Line
from gridlife.kit import clock
from gridlife.kit.roles import READERS
from gridlife.kit.routing import Db, Routes
from gridlife.kit.tables import fetch
from gridlife.renewal.proposals.proposing import propose
from gridlife.renewal.proposals.schemas import ProposalQuery, ProposedAlternatives

routes = Routes("Proposals")


@routes.get("/lines/{id}/proposed-alternatives", READERS)
def get_proposed_alternatives(
    id: UUID, query: Annotated[ProposalQuery, Query()], db: Db
) -> ProposedAlternatives:
    """Replace grade 5, replace grade 4 and worse, or renew: each priced, with the grade after."""
    return propose(db, fetch(db, Line, id).id, query.as_of or clock.today(), query)
