"""A cost-benefit result as spreadsheet tables. Columns are named as the API names its fields."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from gridlife.kit.workbook import Cell, Sheet, warning_sheet
from gridlife.lifetimes.components import AnalysedComponent
from gridlife.renewal.cost_benefit.condition.schemas import AlternativeUpkeep
from gridlife.renewal.cost_benefit.inputs import CostBenefitInputs
from gridlife.renewal.cost_benefit.result import (
    AlternativeComparison,
    CashFlowYear,
    ComponentOutlook,
    CostBenefitResult,
    TornadoBar,
    WorstComponent,
)

Record = Mapping[str, Any]

_ON_OTHER_SHEETS: dict[str, Any] = {
    "cash_flow": True,
    "tornado": True,
    "actions": True,
    "failure_types": True,
    "timing": {"years"},
    "break_even": {"prices", "at_failure_scales"},
    "saving": {"histogram"},
    "first_failure": {"probability_by_year"},
    "upkeep": {"replacements_by_year", "cost_by_year"},
}


def result_sheets(inputs: CostBenefitInputs, result: CostBenefitResult) -> Sequence[Sheet]:
    options = result.alternatives
    overview = result.model_dump(
        include={"recommendation", "line", "currency", "method", "expected_kind", "component_count"}
    )
    overview |= {
        "parameter_uncertainty": result.parameter_uncertainty,
        "reference": result.reference,
        "surveys": result.surveys and result.surveys.model_dump(exclude={"intervals"}),
    }
    basis, parts = result.assumptions.condition, result.components or inputs.components
    return [
        _pairs("Summary", {"recommendation": overview.pop("recommendation"), **overview}),
        warning_sheet(result.warnings),
        _records("Alternatives", [o.model_dump(exclude=_ON_OTHER_SHEETS) for o in options]),
        _records(
            "Comparisons",
            [c.model_dump() for c in result.comparisons],
            AlternativeComparison.model_fields,
        ),
        _records(
            "Cash flow",
            list(_cash_flow(result)),
            ["alternative", "year", *CashFlowYear.model_fields],
        ),
        Sheet(
            "Saving histogram",
            ["alternative", "saving_from", "saving_to", "iterations"],
            [
                [option.name, low, high, count]
                for option in options
                if option.name != result.reference
                for (low, high), count in zip(
                    pairwise(option.saving.histogram.edges),
                    option.saving.histogram.counts,
                    strict=True,
                )
            ],
        ),
        _records(
            "Tornado",
            [{"saving_of": o.name, **bar.model_dump()} for o in options for bar in o.tornado],
            ["saving_of", *TornadoBar.model_fields],
        ),
        *(_records(name, rows) for name, rows in _details(inputs, result).items() if rows),
        _records(
            "Worst components",
            [
                part.model_dump() | {"replaced_in": "; ".join(part.replaced_in)}
                for part in result.worst_components
            ],
            WorstComponent.model_fields,
        ),
        _pairs(
            "Assumptions",
            inputs.model_dump(
                include={
                    "economics",
                    "operation",
                    "alternatives",
                    "failure_types",
                    "iterations",
                    "seed",
                    "parameters",
                },
                exclude={"alternatives": {"__all__": {"failure_series"}}},
            )
            | result.assumptions.model_dump(
                include={
                    "wear_outage",
                    "random_outage",
                    "interruption_cost",
                    "condition" if basis else "grade_bands",
                },
                exclude={"condition": {"lives"}},
            ),
        ),
        _records("Lives", [*map(dict, basis.lives)], ["kind", "material"])
        if basis
        else _records(
            "Lifetime models",
            [model.model_dump() for model in result.assumptions.lifetime_models],
            ["kind", "material"],
        ),
        Sheet(
            "Components",
            list((ComponentOutlook if basis else AnalysedComponent).model_fields),
            ([value for _, value in part] for part in parts),
        ),
    ]


def _details(inputs: CostBenefitInputs, result: CostBenefitResult) -> dict[str, list[Record]]:
    """The sheets that a workbook has only where there is something to put on them."""
    sheets: dict[str, list[Record]] = defaultdict(list)
    own = [None, *(plan.failure_series for plan in inputs.alternatives)]
    for option, given in zip(result.alternatives, own, strict=True):
        even, timing = option.break_even, option.timing
        found: dict[str, Iterable[Record]] = {
            "Actions": (
                {"action": n, **action.model_dump(), "years": "; ".join(map(str, action.years))}
                for n, action in enumerate(option.actions)
            ),
            "Failure types": (
                each.model_dump(exclude={"failures_per_year"}) for each in option.failure_types
            ),
            "Failures by type": (
                {"name": each.name, "year": year, "failures": failures}
                for each in option.failure_types
                for year, failures in enumerate(each.failures_per_year, start=1)
            ),
            "Failure series": (
                {"series": n, "failure_type": each.failure_type, "year": year, "failures": failures}
                for n, each in enumerate(inputs.failure_series if given is None else given)
                for year, failures in enumerate(each.failures_per_year, start=1)
            ),
            "Upkeep": _upkeep(option.upkeep) if option.upkeep else [],
            "Timing": map(dict, timing.years if timing else []),
            "Break-even prices": map(dict, even.prices if even else []),
            "Failure scales": map(dict, even.at_failure_scales if even else []),
        }
        for name, rows in found.items():
            sheets[name] += ({"alternative": option.name, **row} for row in rows)
    sheets["Survey intervals"] += map(dict, result.surveys.intervals if result.surveys else [])
    sheets["Sources"] += map(dict, result.sources)
    return sheets


def _upkeep(upkeep: AlternativeUpkeep) -> Iterator[Record]:
    by_year = zip(upkeep.replacements_by_year, upkeep.cost_by_year, strict=True)
    for year, (replacements, cost) in enumerate(by_year, start=1):
        yield {"year": year, "replacements": replacements, "cost": cost}


def _cash_flow(result: CostBenefitResult) -> Iterator[Record]:
    for option in result.alternatives:
        failed_by = dict(enumerate(option.first_failure.probability_by_year, start=1))
        for year in option.cash_flow:
            yield {
                "alternative": option.name,
                **year.model_dump(),
                "first_failure.probability_by_year": failed_by.get(year.year),
            }


def _leaves(value: Any, path: str = "") -> Iterator[tuple[str, Cell]]:
    """Nested fields under paths such as `alternatives[0].investment`."""
    if isinstance(value, Mapping):
        for name, inner in value.items():
            yield from _leaves(inner, f"{path}.{name}" if path else name)
    elif isinstance(value, list):
        for index, inner in enumerate(value):
            yield from _leaves(inner, f"{path}[{index}]")
    else:
        yield path, value


def _pairs(name: str, record: Record) -> Sheet:
    return Sheet(
        name, ["field", "value"], [pair for pair in _leaves(record) if pair[1] is not None]
    )


def _records(name: str, records: Sequence[Record], first_columns: Iterable[str] = ()) -> Sheet:
    rows = [dict(_leaves(record)) for record in records]
    found = dict.fromkeys([*first_columns, *(column for row in rows for column in row)])
    # A group of fields that is null in one row has its columns from the others.
    groups = {column.rpartition(".")[0] for column in found}
    columns = [column for column in found if column not in groups]
    return Sheet(name, columns, [[row.get(column) for column in columns] for row in rows])
