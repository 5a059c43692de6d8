"""Each scenario spelt out, with the measures of those that it combines."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gridlife.kit.errors import Invalid
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.studies import edits
from gridlife.reliability.studies.edit_schemas import NetworkEdit, NetworkRemoteEdit, NetworkTieEdit
from gridlife.reliability.studies.scenarios.schemas import (
    ReliabilityAvoidedRenewal,
    ReliabilityMeasure,
    ReliabilityScenario,
)

MOST_MEASURES = 200
MOST_BRANCH_RUNS = 2_000_000
"""The network is recalculated after each measure."""


@dataclass(frozen=True)
class Plan:
    """Both tables are keyed by place in the request, so nothing combined counts twice."""

    scenario: ReliabilityScenario
    measures: dict[str, ReliabilityMeasure]
    avoided: dict[tuple[int, int], ReliabilityAvoidedRenewal]

    def variants(self, model: ReliabilityInputs) -> Iterator[edits.Variant]:
        """The network after each measure."""
        variant = edits.Variant(model.network, model.wear_per_year)
        for place, measure in self.measures.items():
            try:
                _count_tie_once(model, measure.edit, f"{place}.edit.faults_per_year")
                variant = edits.apply(variant, measure.edit, f"{place}.edit")
            except Invalid as error:
                [cause] = error.errors
                message = f"in scenario '{self.scenario.name}', {cause.message}"
                raise Invalid(message, code=error.code, field=cause.field) from None
            yield variant


def _count_tie_once(model: ReliabilityInputs, edit: NetworkEdit, field: str) -> None:
    is_tie = isinstance(edit, NetworkTieEdit) or (isinstance(edit, NetworkRemoteEdit) and edit.tie)
    if is_tie and model.equipment_faults and getattr(edit, "faults_per_year", None) is not None:
        message = "ties already fail at the set's switch rate. Leave the tie's own rate out."
        raise Invalid(message, field=field)


def plans(scenarios: Sequence[ReliabilityScenario], branches: int) -> list[Plan]:
    found: dict[str, Plan] = {}
    for index, scenario in enumerate(scenarios):
        place, plan = f"scenarios.{index}", Plan(scenario, {}, {})
        if scenario.name in found:
            message = f"'{scenario.name}' is given twice."
            raise Invalid(message, code="duplicate_id", field=f"{place}.name")
        for name in scenario.combines:
            if name not in found:
                message = f"no earlier scenario is called '{name}'."
                raise Invalid(message, code="unknown_scenario", field=f"{place}.combines")
            plan.measures.update(found[name].measures)
            plan.avoided.update(found[name].avoided)
        plan.measures.update({f"{place}.measures.{n}": m for n, m in enumerate(scenario.measures)})
        plan.avoided.update({(index, n): r for n, r in enumerate(scenario.avoided_renewals)})
        if not plan.measures:
            raise Invalid("give measures, or scenarios to combine.", field=f"{place}.measures")
        found[scenario.name] = plan
    count = sum(len(plan.measures) for plan in found.values())
    if count > (most := min(MOST_MEASURES, MOST_BRANCH_RUNS // max(branches, 1))):
        message = f"{count} measures in all, but this network allows {most}. Split the request."
        raise Invalid(message, code="too_many_measures", field="scenarios")
    return list(found.values())
