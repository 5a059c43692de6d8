"""A unit's samples, grades and failure curves as worksheets."""

from collections.abc import Mapping

from gridlife.kit.report import worksheets
from gridlife.kit.workbook import Cell, Sheet, warning_sheet
from gridlife.transformers.condition.findings import GradedValue
from gridlife.transformers.life.result import FailureCurve
from gridlife.transformers.oil_samples.load import LabSample
from gridlife.transformers.oil_samples.schemas import GASES, OIL_TESTS
from gridlife.transformers.report.grades import indicators
from gridlife.transformers.report.record import TransformerRecord
from gridlife.transformers.report.schemas import TransformerReportInputs, TransformerReportResult
from gridlife.transformers.report.trends import standing

_OF_GRADE = ("grade", "basis", "computed_grade", "sampled_on", "needs_assessment", "explanation")


def sheets(inputs: TransformerReportInputs, result: TransformerReportResult) -> list[Sheet]:
    life = result.life
    curves = {str(model): each.life for model, each in life.models.items()}
    curves |= {"combined": life.combined, "incomplete": life.incomplete}
    summary = result.model_dump(
        include={"as_of": True, "parameters": True, "unit": {"label"}, "life": {"status"}}
    )
    return [
        worksheets.of_values("Summary", summary),
        *of_record(inputs.record),
        *of_curves(curves),
        warning_sheet(result.warnings),
    ]


def of_curves(curves: Mapping[str, FailureCurve | None]) -> list[Sheet]:
    known = {name: curve for name, curve in curves.items() if curve}
    lives = ((name, c.mean_years, c.std_years, c.p10_years) for name, c in known.items())
    years = (
        (name, year, *pair)
        for name, c in known.items()
        for year, pair in enumerate(
            zip(c.annual_probability, c.cumulative_probability, strict=True), 1
        )
    )
    return [
        Sheet("Remaining life", ["model", "mean_years", "std_years", "p10_years"], lives),
        Sheet(
            "Failure curves",
            ["model", "years_ahead", "annual_probability", "cumulative_probability"],
            years,
        ),
    ]


def of_record(record: TransformerRecord) -> list[Sheet]:
    unit, condition = record.unit, record.condition
    grades = ([m, *(getattr(each, f) for f in _OF_GRADE)] for m, each in condition.models.items())
    values = (
        [model, *dict(each).values()]
        for model, found in indicators(condition).items()
        for each in (found.indicators if found else ())
    )
    gases = [f"{gas}_ppm" for gas in GASES]
    of_sample = ["sampled_on", "status", *gases, "tdcg_ppm", *OIL_TESTS, "reason", "id"]
    log = [(each.occurred_on, "event", each.kind) for each in unit.events]
    log += [(each.done_on, "measure", each.kind) for each in unit.measures]
    return [
        Sheet("Grades", ["model", *_OF_GRADE], grades),
        Sheet("Graded values", ["model", *GradedValue.model_fields], values),
        Sheet("Samples", of_sample, (_sample(record, each) for each in record.samples)),
        worksheets.of_values("Design", unit.model_dump(exclude={"events", "measures"})),
        Sheet("Events and measures", ["date", "entry", "kind"], sorted(log)),
    ]


def _sample(record: TransformerRecord, sample: LabSample) -> list[Cell]:
    """A limit stays text, such as `<0.5`, and what was not reported stays empty."""
    written = {name: each.written() for name, each in (sample.ppm | sample.oil).items()}
    doubts = " ".join(each.message for each in record.doubts.get(sample.id, ()))
    total = sample.tdcg
    return [
        sample.sampled_on,
        standing(record, sample),
        *map(written.get, GASES),
        total.ppm if total else None,
        *map(written.get, OIL_TESTS),
        sample.exclusion_reason or doubts or None,
        sample.id,
    ]
