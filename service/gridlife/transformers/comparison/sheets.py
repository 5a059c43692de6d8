"""A transformer comparison as a workbook."""

from collections.abc import Iterator, Sequence

from gridlife.kit.report import worksheets
from gridlife.kit.workbook import Cell, Sheet, record_sheet, warning_sheet
from gridlife.transformers.comparison.inputs import TransformerComparisonInputs
from gridlife.transformers.comparison.pricing import PricedTransformerScenario
from gridlife.transformers.comparison.report.outlook import curves, is_incomplete
from gridlife.transformers.comparison.result import (
    TransformerComparisonResult,
    TransformerExpectedCost,
    TransformerMeasureCost,
    TransformerSegment,
    TransformerSpread,
)
from gridlife.transformers.report.sheets import of_curves, of_record

_OF_RUNS = ("failure_probability", "mean_failures", "probability_cheapest", "probability_of_loss")


def sheets(inputs: TransformerComparisonInputs, result: TransformerComparisonResult) -> list[Sheet]:
    summary = result.model_dump(exclude={"consequences", "alternatives", "reruns", "warnings"})
    compared = result.alternatives
    totals = (
        [a.name, a.rank, *dict(a.expected).values(), a.net_benefit, a.failure_probability]
        for a in compared
    )
    of_total = [*TransformerExpectedCost.model_fields, "net_benefit", "failure_probability"]
    measures = ([a.name, *dict(each).values()] for a in compared for each in a.measures)
    segments = ([a.name, *dict(each).values()] for a in compared for each in a.segments)
    years = (
        (a.name, year, probability)
        for a in compared
        for year, probability in enumerate(a.annual_probability, result.first_year)
    )
    lives = curves(inputs)
    if is_incomplete(inputs):
        lives["incomplete"] = lives.pop("combined")
    return [
        worksheets.of_values("Summary", summary),
        Sheet("Alternatives", ["alternative", "rank", *of_total], totals),
        Sheet("Measures", ["alternative", *TransformerMeasureCost.model_fields], measures),
        Sheet("Segments", ["alternative", *TransformerSegment.model_fields], segments),
        Sheet("Years", ["alternative", "year", "annual_probability"], years),
        *([_simulation(result)] if result.iterations else []),
        *([_reruns(result)] if result.reruns else []),
        record_sheet("Scenarios", PricedTransformerScenario, result.consequences.scenarios),
        *of_curves(lives),
        *(of_record(inputs.record) if inputs.record else []),
        warning_sheet(result.warnings),
    ]


def _simulation(result: TransformerComparisonResult) -> Sheet:
    spreads = [
        f"{of}_{n}" for of in ("total", "net_benefit") for n in TransformerSpread.model_fields
    ]
    rows = (
        [
            each.name,
            runs.rank,
            *(getattr(runs, field) for field in _OF_RUNS),
            *dict(runs.total).values(),
            *dict(runs.net_benefit).values(),
        ]
        for each in result.alternatives
        if (runs := each.simulated)
    )
    return Sheet("Simulation", ["alternative", "rank", *_OF_RUNS, *spreads], rows)


def _reruns(result: TransformerComparisonResult) -> Sheet:
    def rows() -> Iterator[Sequence[Cell]]:
        for each in result.reruns:
            figures = zip(result.alternatives, each.totals, each.failure_probabilities, strict=True)
            outcome = each.cheapest, each.ranking_changed, each.regret
            for alternative, total, probability in figures:
                change = each.judgement, each.change.message
                yield [*change, alternative.name, total, probability, *outcome]

    columns = ["judgement", "change", "alternative", "total", "failure_probability"]
    return Sheet("Reruns", [*columns, "cheapest", "ranking_changed", "regret"], rows())
