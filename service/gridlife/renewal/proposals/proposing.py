"""The three standard alternatives for a stored line, priced and with their effects."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from uuid import UUID

from pydantic import ValidationError
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import materials_by_kind
from gridlife.assets.condition.line import uncounted
from gridlife.assets.register.tables import Line
from gridlife.core.parameters.store import load
from gridlife.kit.schemas import Notice, ParameterChoice
from gridlife.kit.tables import fetch
from gridlife.lifetimes.components import ModelIndex
from gridlife.lifetimes.models.parameters import LIFETIME_MODELS
from gridlife.renewal.cost_benefit.actions import ReplacementRule
from gridlife.renewal.cost_benefit.request import Alternative
from gridlife.renewal.proposals import notices
from gridlife.renewal.proposals.effects import GradedLine
from gridlife.renewal.proposals.notices import notice
from gridlife.renewal.proposals.pricing import PriceList, Unpriced
from gridlife.renewal.proposals.schemas import (
    DroppedProposal,
    Proposal,
    ProposalEstimate,
    ProposalQuery,
    ProposedAlternatives,
    ReplacedComponent,
)
from gridlife.renewal.proposals.standard import (
    PricedScope,
    Scope,
    Successors,
    priced,
    scopes,
    usable_successors,
)
from gridlife.renewal.proposals.unit_costs import UNIT_COSTS


def propose(
    session: Session,
    line_id: UUID,
    as_of: date,
    query: ProposalQuery | None = None,
    *,
    any_material: bool = False,
) -> ProposedAlternatives:
    """`query` chooses the parameter sets, by default the latest of each `default`.

    With `any_material`, a successor needs no lifetime model: the `condition` method has its own.
    """
    query = query or ProposalQuery()
    stored = fetch(session, Line, line_id, field="line_id")
    choice = ParameterChoice(name=query.unit_costs, version=query.unit_costs_version)
    costs, costs_version = load(session, UNIT_COSTS, choice, "unit_costs")
    choice = ParameterChoice(name=query.lifetime_models, version=query.lifetime_models_version)
    models, models_version = load(session, LIFETIME_MODELS, choice, "lifetime_models")
    if any_material:
        models = models.model_copy(update={"models": []})
    catalogue = materials_by_kind(session)
    line = GradedLine.read(session, line_id, as_of, query)
    prices = PriceList(costs)
    materials = {(part.kind, part.material) for part in line.parts}
    successors, unusable = usable_successors(materials, prices, ModelIndex(catalogue, models))

    proposals: list[Proposal] = []
    dropped: list[DroppedProposal] = []
    warnings = [*notices.of_costs(costs, catalogue, as_of), *unusable]
    components, unregistered = line.by_place()
    offered: dict[str, PricedScope[ReplacedComponent]] = {}
    for scope in scopes({kind for kind, _ in materials}, prices):
        try:
            job = priced(scope, components, unregistered, stored.length_km, successors, prices)
            if job is None:
                reason = notice("nothing_to_replace")
            elif same := [name for name, other in offered.items() if job.repeats(other)]:
                reason = notice("same_as_another", alternative=same[0])
            else:
                proposals.append(_proposal(scope, line, successors, job.price))
                offered[scope.name] = job
                if count := job.without_quantity:
                    warnings.append(notice("quantity_assumed", alternative=scope.name, count=count))
                warnings += notices.of_renewal(scope.name, job.singly, line.parts, scope.per_km)
                continue
        except Unpriced as error:
            reason = error.notice
            warnings.append(notice("not_priced", alternative=scope.name, reason=reason.message))
        dropped.append(DroppedProposal(name=scope.name, reason=reason))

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
                yield ReplacementRule(
                    kind=kind, component_ids=named, material=material, successors_too=not min_grade
                )
        if any(None in ids for ids in by_material.values()):
            yield ReplacementRule(kind=kind, min_grade=min_grade, material=successors[kind, None])


def _proposal(
    scope: Scope, line: GradedLine, successors: Successors, price: ProposalEstimate
) -> Proposal:
    try:
        alternative = Alternative(
            name=scope.name,
            investment=price.cost,
            economic_life_years=price.economic_life_years,
            replace=list(_rules(scope, line, successors)),
        )
    except ValidationError as error:
        cause = error.errors()[0]
        message = f"The cost-benefit analysis would refuse its {cause['loc'][0]}: {cause['msg']}."
        raise Unpriced(Notice(code="too_large", message=message)) from None
    return Proposal(**dict(line.effect(alternative)), alternative=alternative, price=price)
