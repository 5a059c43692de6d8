"""What an alternative does to a stored line: which components go, and the grade afterwards."""

from collections import Counter
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Self
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.condition.schemas import ConditionOverview, GradingQuery
from gridlife.assets.condition.tally import Grading, Tally
from gridlife.assets.inspections.graded import current_grades, graded_components
from gridlife.assets.register.tables import Line, Pylon
from gridlife.kit import clock
from gridlife.lifetimes.components import AnalysedComponent
from gridlife.renewal.cost_benefit.replacements import new_materials
from gridlife.renewal.cost_benefit.request import Alternative
from gridlife.renewal.cost_benefit.stored_line import unregistered_findings
from gridlife.renewal.proposals.schemas import ProposalEffect, ReplacedComponent, WorkStage
from gridlife.renewal.proposals.stages import stages_of

AS_NEW = 1

Place = UUID | tuple[UUID | None, str]
"""A component's id or, where the register has none, its pylon and kind."""


def _place(component_id: UUID | None, pylon_id: UUID | None, kind: str) -> Place:
    return component_id or (pylon_id, kind)


def _by_place(parts: Iterable[ReplacedComponent]) -> dict[Place, ReplacedComponent]:
    """What the register lacks comes once for each checkpoint that graded it. The worst is kept."""
    found: dict[Place, ReplacedComponent] = {}
    for part in parts:
        place = _place(part.component_id, part.pylon_id, part.kind)
        if place not in found or (part.grade or 0) > (found[place].grade or 0):
            found[place] = part
    return found


@dataclass(frozen=True)
class GradedLine:
    """A line on a given day, as the cost-benefit analysis and the line's grade each see it."""

    components: list[AnalysedComponent]
    """What rules are matched against. Unlike in the analysis, nothing missing is assumed."""
    parts: list[ReplacedComponent]
    """The same, index by index, each as it would be replaced like for like."""
    grades: list[tuple[Place, str, int]]
    """With their checkpoints."""
    grading: Grading

    @classmethod
    def read(
        cls, session: Session, line_id: UUID, as_of: date, query: GradingQuery | None = None
    ) -> Self:
        grading = Grading.load(session, query)
        parts = [
            ReplacedComponent.model_validate(
                {name: getattr(stored, name, None) for name in ReplacedComponent.model_fields}
                | {"component_id": stored.id, "new_material": stored.material}
            )
            for stored in graded_components(session, line_id, as_of)
        ]
        parts += _unregistered(session, line_id, as_of)
        components = [
            AnalysedComponent(
                id=str(part.component_id) if part.component_id else None,
                external_id=part.external_id,
                kind=part.kind,
                material=part.material,
                age_years=None,
                grade=part.grade,
            )
            for part in parts
        ]
        current = current_grades(clock.end_of(as_of), line_id).c
        found = select(current.component_id, current.pylon_id, current.checkpoint, current.grade)
        grades = [
            (_place(component, pylon, grading.kinds[checkpoint] or checkpoint), checkpoint, grade)
            for component, pylon, checkpoint, grade in session.execute(found)
        ]
        return cls(components, parts, grades, grading)

    def by_place(self) -> tuple[list[ReplacedComponent], list[ReplacedComponent]]:
        """The register's components, and what was graded but is not in it, each once."""
        parts = _by_place(self.parts).values()
        return [p for p in parts if p.component_id], [p for p in parts if not p.component_id]

    def condition(
        self,
        renewed: Container[Place] = (),
        removed: Container[Place] = (),
        repaired: Mapping[Place, int] | None = None,
    ) -> ConditionOverview:
        at_most = repaired or {}
        grades = Counter(
            (checkpoint, AS_NEW if place in renewed else min(grade, at_most.get(place, grade)))
            for place, checkpoint, grade in self.grades
            if place not in removed
        )
        return self.grading.overview(Tally(grades=grades))

    def effect(self, alternative: Alternative) -> ProposalEffect:
        materials = new_materials(alternative, self.components)
        replaced = _by_place(
            self.parts[index].model_copy(update={"new_material": materials[index]})
            for index in sorted(materials)
        )
        after = self.condition(replaced)
        all_new = 0 < len(materials) == len(self.parts)
        return ProposalEffect(
            name=alternative.name,
            replaced=list(replaced.values()),
            mean_grade_after=AS_NEW if all_new else after.mean_grade,
            worst_grade_after=AS_NEW if all_new else after.worst_grade,
            counts_after=after.counts,
        )

    def dated_effect(self, alternative: Alternative, length_km: float | None) -> ProposalEffect:
        stages = stages_of(alternative, self.components, self.parts, length_km)
        for stage in stages:
            stage.replaced = list(_by_place(stage.replaced).values())
            stage.removed = list(_by_place(stage.removed).values())
        now = WorkStage(after_years=0, cost=0) if stages[0].after_years else stages[0]
        replaced, removed = _by_place(now.replaced), _by_place(now.removed)
        repaired = {_place(p.component_id, p.pylon_id, p.kind): p.to_grade for p in now.repaired}
        after = self.condition(replaced, removed, repaired)
        kept = _by_place(self.parts).keys() - {*replaced, *removed}
        all_new = bool(replaced or now.added) and not kept
        return ProposalEffect(
            name=alternative.name,
            replaced=now.replaced,
            removed=now.removed,
            mean_grade_after=AS_NEW if all_new else after.mean_grade,
            worst_grade_after=AS_NEW if all_new else after.worst_grade,
            counts_after=after.counts,
            stages=stages,
        )


def _unregistered(session: Session, line_id: UUID, as_of: date) -> list[ReplacedComponent]:
    rows = session.execute(select(Pylon.id, Pylon.external_id).filter_by(line_id=line_id))
    pylons = {external_id or str(id): (id, external_id) for id, external_id in rows}
    return [
        ReplacedComponent(
            component_id=None,
            external_id=None,
            pylon_id=pylons[found.pylon or ""][0],
            pylon_external_id=pylons[found.pylon or ""][1],
            kind=found.kind,
            material=None,
            new_material=None,
            quantity=None,
            unit="piece",
            grade=found.grade,
        )
        for found in unregistered_findings(session, line_id, as_of)
    ]


def effect_of(
    session: Session,
    line_id: UUID,
    as_of: date,
    alternatives: Sequence[Alternative],
    query: GradingQuery | None = None,
) -> list[ProposalEffect]:
    """One effect for each alternative, in their order. `query` chooses the grade weights."""
    line = GradedLine.read(session, line_id, as_of, query)
    length_km = session.get_one(Line, line_id).length_km
    return [line.dated_effect(a, length_km) if a.actions else line.effect(a) for a in alternatives]
