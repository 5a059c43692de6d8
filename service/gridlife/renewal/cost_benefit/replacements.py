"""Which components an alternative replaces, and with what."""

from collections.abc import Sequence

from gridlife.lifetimes.components import AnalysedComponent
from gridlife.renewal.cost_benefit.actions import ComponentSelection
from gridlife.renewal.cost_benefit.request import Alternative


def matches(rule: ComponentSelection, components: Sequence[AnalysedComponent]) -> list[int]:
    """The indices of the components that meet all of the rule's conditions."""
    ids = None if rule.component_ids is None else set(rule.component_ids)
    return [
        index
        for index, component in enumerate(components)
        if rule.kind in (None, component.kind)
        and (rule.min_grade or 0) <= (component.grade or 0)
        and (ids is None or component.id in ids or component.external_id in ids)
    ]


def deciding_rules(
    alternative: Alternative, components: Sequence[AnalysedComponent]
) -> dict[int, int]:
    """For each replaced component's index, the index of the first rule that matches it."""
    rules: dict[int, int] = {}
    for number, rule in enumerate(alternative.replace):
        for index in matches(rule, components):
            rules.setdefault(index, number)
    return rules


def new_materials(
    alternative: Alternative, components: Sequence[AnalysedComponent]
) -> dict[int, str | None]:
    """For each replaced component's index, the material of the one that takes its place."""
    return {
        index: alternative.replace[number].material or components[index].material
        for index, number in deciding_rules(alternative, components).items()
    }
