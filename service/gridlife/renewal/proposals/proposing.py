"""The three standard alternatives for a stored line, priced and with their effects."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from uuid import UUID

from pydantic import ValidationError
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import materials_by_kind
from gridlife.assets.condition.line import uncounted
from gridlife.assets.register.tables import Line
from gridlife.core.parameters.store import load
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, ParameterChoice
from gridlife.kit.tables import fetch
from gridlife.lifetimes.components import ModelIndex
from gridlife.lifetimes.models.parameters import LIFETIME_MODELS
from gridlife.renewal.cost_benefit.actions import ReplacementRule
from gridlife.renewal.cost_benefit.request import Alternative
from gridlife.renewal.proposals import notices
from gridlife.renewal.proposals.effects import GradedLine
from gridlife.renewal.proposals.notices import notice
from gridlife.renewal.proposals.pricing import PriceList, Unpriced, Work
from gridlife.renewal.proposals.schemas import (
    DroppedProposal,
    Proposal,
    ProposalQuery,
    ProposedAlternatives,
    ReplacedComponent,
)
from gridlife.renewal.proposals.unit_costs import UNIT_COSTS, described

REPLACE_GRADE_5 = "replace grade 5"
REPLACE_GRADE_4 = "replace grade 4 and worse"
RENEW = "renew"

ANY_GRADE = 0
CRITICAL = 4


@dataclass(frozen=True)
class Scope:
    """What a standard alternative replaces."""

    name: str
    min_grades: Mapping[str, int]
    """By kind."""
    per_km: frozenset[str] = frozenset()
    """The kinds that come with a new line and have no price of their own."""

    def takes(self, part: ReplacedComponent) -> bool:
        return (part.grade or 0) >= self.min_grades[part.kind]


def propose(
    session: Session, line_id: UUID, as_of: date, query: ProposalQuery | None = None
) -> ProposedAlternatives:
    """`query` chooses the parameter sets, by default the latest of each `default`."""
    query = query or ProposalQuery()
    stored = fetch(session, Line, line_id, field="line_id")
    choice = ParameterChoice(name=query.unit_costs, version=query.unit_costs_version)
    costs, costs_version = load(session, UNIT_COSTS, choice, "unit_costs")
    choice = ParameterChoice(name=query.lifetime_models, version=query.lifetime_models_version)
    models, models_version = load(session, LIFETIME_MODELS, choice, "lifetime_models")
    catalogue = materials_by_kind(session)
    line = GradedLine.read(session, line_id, as_of, query)
    prices = PriceList(costs)
    materials = {(part.kind, part.material) for part in line.parts}
    successors, unusable = usable_successors(materials, prices, ModelIndex(catalogue, models))

    proposals: list[Proposal] = []
    dropped: list[DroppedProposal] = []
    warnings = [*notices.of_costs(costs, catalogue, as_of), *unusable]
    for scope in scopes({kind for kind, _ in materials}, prices):
        try:
            outcome = _proposal(scope, line, successors, prices, stored.length_km)
        except Unpriced as error:
            outcome = error.notice
            warnings.append(notice("not_priced", alternative=scope.name, reason=outcome.message))
        if isinstance(outcome, Proposal):
            twin = next((each for each in proposals if _same(each, outcome)), None)
            if twin is None:
                proposals.append(outcome)
                singly = _priced_singly(scope, line, outcome.replaced)
                warnings += notices.of_proposal(scope.name, singly, line.parts, scope.per_km)
                continue
            outcome = notice("same_as_another", alternative=twin.name)
        dropped.append(DroppedProposal(name=scope.name, reason=outcome))

    before = line.condition()
    return ProposedAlternatives(
        line_id=line_id,
        as_of=as_of,
        currency=costs.currency,
        price_year=costs.price_year,
        mean_grade=before.mean_grade,
        worst_grade=before.worst_grade,
        proposals=proposals,
        dropped=dropped,
        parameters=[costs_version, line.grading.version, models_version],
        warnings=[
            *warnings,
            *notices.of_line(stored, line.parts, as_of),
            *line.grading.warnings,
            *uncounted(session, line_id, as_of),
        ],
    )


def _same(one: Proposal, other: Proposal) -> bool:
    return one.replaced == other.replaced and one.price == other.price


def scopes(kinds: set[str], prices: PriceList) -> Iterator[Scope]:
    """For a line with components of these kinds. Each takes all that the one before it takes."""
    yield Scope(REPLACE_GRADE_5, dict.fromkeys(kinds, 5))
    yield Scope(REPLACE_GRADE_4, dict.fromkeys(kinds, CRITICAL))
    new_line = prices.costs.new_line
    per_km = frozenset(kinds.intersection(new_line.kinds if new_line else ()))
    # A new overhead line is no reason to scrap a sound transformer or cable that it carries.
    others = CRITICAL if per_km else ANY_GRADE
    yield Scope(RENEW, {kind: ANY_GRADE if kind in per_km else others for kind in kinds}, per_km)


Successors = Mapping[tuple[str, str | None], str | None]
"""By kind and old material. None keeps the material."""


def usable_successors(
    materials: set[tuple[str, str | None]], prices: PriceList, model_index: ModelIndex
) -> tuple[Successors, list[Notice]]:
    """The usual successors, but for those that the cost-benefit analysis would refuse."""
    successors, unusable = {}, set()
    for kind, old in materials:
        new = prices.successor(kind, old)
        try:
            model_index.check(kind, new, "successors")
        except Invalid:
            if new != old:
                unusable.add(described(kind, new))
            new = None
        successors[kind, old] = new
    items = ", ".join(sorted(unusable))
    return successors, [notice("successor_without_model", items=items)] if items else []


def _rules(scope: Scope, line: GradedLine, successors: Successors) -> Iterator[ReplacementRule]:
    """Rules that name their components, so that later grades add nothing at the same price.

    A kind that is replaced whole needs no names, and what the register lacks has none.
    """
    groups: dict[str, dict[str | None, list[UUID | None]]] = defaultdict(lambda: defaultdict(list))
    for part in filter(scope.takes, line.parts):
        groups[part.kind][successors[part.kind, part.material]].append(part.component_id)
    for kind, by_material in sorted(groups.items()):
        min_grade = scope.min_grades[kind] or None
        if min_grade is None and len(by_material) == 1:
            yield ReplacementRule(kind=kind, material=next(iter(by_material)))
            continue
        for material, ids in by_material.items():
            if named := [str(each) for each in ids if each]:
                yield ReplacementRule(kind=kind, component_ids=named, material=material)
        if any(None in ids for ids in by_material.values()):
            yield ReplacementRule(kind=kind, min_grade=min_grade, material=successors[kind, None])


def _priced_singly(
    scope: Scope, line: GradedLine, replaced: list[ReplacedComponent]
) -> list[ReplacedComponent]:
    """Leaves out what a new line includes, and spans of a conductor that is replaced whole."""
    along = [part for part in line.parts if part.pylon_id is None and part.unit != "piece"]
    whole = {part.kind for part in along} - {part.kind for part in along if not scope.takes(part)}
    return [
        part
        for part in replaced
        if part.kind not in scope.per_km and (part.component_id or part.kind not in whole)
    ]


def _proposal(
    scope: Scope,
    line: GradedLine,
    successors: Successors,
    prices: PriceList,
    length_km: float | None,
) -> Proposal | Notice:
    """The proposal, or why it is empty. What is priced is what its rules match."""
    if not any(map(scope.takes, line.parts)):
        return notice("nothing_to_replace")
    try:
        rules = list(_rules(scope, line, successors))
        effect = line.effect(Alternative(name=scope.name, replace=rules))
        singly = _priced_singly(scope, line, effect.replaced)
        work = [Work(part.kind, part.new_material, part.quantity, part.unit) for part in singly]
        price = prices.renewal(length_km, work) if scope.per_km else prices.replacement(work)
        alternative = Alternative(
            name=scope.name,
            investment=price.cost,
            economic_life_years=price.economic_life_years,
            replace=rules,
        )
    except ValidationError as error:
        cause = error.errors()[0]
        message = f"The cost-benefit analysis would refuse its {cause['loc'][0]}: {cause['msg']}."
        raise Unpriced("too_large", message) from None
    return Proposal(**dict(effect), alternative=alternative, price=price)
