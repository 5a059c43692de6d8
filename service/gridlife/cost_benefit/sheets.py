"""A cost-benefit result as spreadsheet tables. Columns are named as the API names its fields."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from gridlife.cost_benefit.inputs import AnalysedComponent, CostBenefitInputs
from gridlife.cost_benefit.result import (
    CashFlowYear,
    Comparison,
    CostBenefitResult,
    TornadoBar,
    WorstComponent,
)
from gridlife.kit.workbook import Cell, Sheet

Record = Mapping[str, Any]

_ON_OTHER_SHEETS: dict[str, Any] = {
    "cash_flow": True,
    "tornado": True,
    "saving": {"histogram"},
    "first_failure": {"probability_by_year"},
}


def result_sheets(inputs: CostBenefitInputs, result: CostBenefitResult) -> Sequence[Sheet]:
    options = result.alternatives
    overview = result.model_dump(
        include={"recommendation", "line", "currency", "method", "expected_kind", "component_count"}
    )
    overview["parameter_uncertainty"] = result.parameter_uncertainty
    return [
        _pairs("Summary", {"recommendation": overview.pop("recommendation"), **overview}),
        Sheet("Warnings", ["code", "message"], [[w.code, w.message] for w in result.warnings]),
        _records("Alternatives", [o.model_dump(exclude=_ON_OTHER_SHEETS) for o in options]),
        _records(
            "Comparisons", [c.model_dump() for c in result.comparisons], Comparison.model_fields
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
                for option in options[1:]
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
                    "iterations",
                    "seed",
                    "parameters",
                }
            )
            | result.assumptions.model_dump(
                include={"wear_outage", "random_outage", "grade_bands", "interruption_cost"}
            ),
        ),
        _records(
            "Lifetime models",
            [model.model_dump() for model in result.assumptions.lifetime_models],
            ["kind", "material"],
        ),
        Sheet(
            "Components",
            list(AnalysedComponent.model_fields),
            ([value for _, value in part] for part in inputs.components),
        ),
    ]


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
