"""Which transformer a sample of a given day belongs to."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from uuid import UUID

from sqlalchemy import exists, select
from sqlalchemy.orm import Session, aliased

from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.tabular.vocabulary import quoted
from gridlife.transformers.register.tables import is_transformer


@dataclass(frozen=True)
class Tenure:
    """The days on which a sample can be this unit's: all but those when another had its place."""

    id: UUID
    external_id: str | None
    first: date
    last: date

    def refuse_outside(self, day: date) -> None:
        if day > clock.today():
            raise Invalid(f"{day} is in the future.", field="sampled_on")
        if day < self.first:
            cause = f"before the transformer replaced another, on {self.first}"
        elif day > self.last:
            cause = f"after the transformer was replaced, on {self.last}"
        else:
            return
        raise Invalid(
            f"{day} is {cause}. Name the unit that stood there then.",
            code="another_unit_then",
            field="sampled_on",
        )


class Tenures:
    """Of the transformers with these ids, or of all."""

    def __init__(self, session: Session, ids: Collection[UUID] | None = None) -> None:
        earlier, later = aliased(Component), aliased(Component)
        rows = (
            select(
                *(Component.id, Component.external_id, earlier.retired_at, Component.retired_at),
                exists().where(later.replaces_id == Component.id),
            )
            .outerjoin(earlier, earlier.id == Component.replaces_id)
            .where(is_transformer())
        )
        if ids is not None:
            rows = rows.where(Component.id == among(ids))
        self.by_id: dict[UUID, Tenure] = {}
        self._by_name: defaultdict[str | None, list[Tenure]] = defaultdict(list)
        for id, name, start, end, replaced in session.execute(rows):
            first = clock.local_date(start) if start else date.min
            last = clock.local_date(end) if end and replaced else date.max
            self.by_id[id] = Tenure(id, name, first, last)
            self._by_name[name].append(self.by_id[id])

    def named(self, external_id: str, day: date) -> Tenure:
        """A successor may have taken over the external id; then the day decides."""
        namesakes = self._by_name.get(external_id)
        if not namesakes:
            message = f"the register has no power transformer {quoted(external_id)}."
            raise Invalid(message, field="transformer")
        fitting = [each for each in namesakes if each.first <= day <= each.last]
        if len(fitting) > 1:
            raise Invalid(
                f"{quoted(external_id)} may be any of {len(fitting)} units on {day}. Say which in "
                "a column transformer_id.",
                field="transformer",
            )
        return (fitting or namesakes)[0]
