"""A reliability result as a workbook: every table, under the API's own field names."""

from collections.abc import Iterable, Iterator

from gridlife.kit.report.worksheets import flat_rows
from gridlife.kit.schemas import Schema
from gridlife.kit.workbook import Cell, Sheet, warning_sheet
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.indices.result import (
    ReliabilityCaused,
    ReliabilityComponent,
    ReliabilityExperiencedFeeder,
    ReliabilityImpact,
    ReliabilityLoadPoint,
    ReliabilityRanked,
    ReliabilityResult,
    ReliabilitySpread,
)

_LEADING = ("rank", "id", "name", "node", "kind", "feeder", "zone", "line_id", "customers")
_OF_NETWORK = {"fuse_success_probability", "transfer_probability", "fuse_replacement_hours"}
_SHOWN_ELSEWHERE = {
    *("network", "network_id", "network_name", "line_names", "fault_log"),
    *("switching_minutes", "fault_rates", "parameters", "warnings"),
}


def _columns(schema: type[Schema], *but: str) -> list[str]:
    """What names a row comes first."""
    names = [name for name in schema.model_fields if name not in but]
    return [*(n for n in _LEADING if n in names), *(n for n in names if n not in _LEADING)]


def _cells(record: Schema | None, columns: Iterable[str]) -> list[Cell]:
    return [None if record is None else getattr(record, column) for column in columns]


def _sheet(name: str, schema: type[Schema], records: Iterable[Schema]) -> Sheet:
    columns = _columns(schema)
    return Sheet(name, columns, (_cells(record, columns) for record in records))


def _summary(inputs: ReliabilityInputs, result: ReliabilityResult) -> Sheet:
    rows: list[tuple[str, Cell]] = [
        ("network_name", inputs.network_name),
        ("network_id", inputs.network_id),
        *result.indices,
        ("currency", result.currency),
        ("faults_per_year", result.faults_per_year),
        ("length_km", result.length_km),
        ("components_left_out", result.caused.components_left_out),
        ("zones_left_out", result.caused.zones_left_out),
        ("logged_from_date", result.weak_lines.logged_from_date),
        ("logged_to_date", result.weak_lines.logged_to_date),
    ]
    return Sheet("Summary", ["name", "value"], rows)


def _caused(result: ReliabilityResult) -> Iterator[Sheet]:
    caused = result.caused
    yield _sheet("Feeders, caused", ReliabilityCaused, caused.feeders)
    yield _sheet("Causes", ReliabilityCaused, caused.causes)
    yield _sheet("Zones", ReliabilityCaused, caused.zones)
    own, each = _columns(ReliabilityComponent, "per_failure"), _columns(ReliabilityImpact)
    yield Sheet(
        "Components",
        [*own, *(f"per_failure.{name}" for name in each)],
        ([*_cells(c, own), *_cells(c.per_failure, each)] for c in caused.components),
    )


def _lines(inputs: ReliabilityInputs, result: ReliabilityResult) -> Sheet:
    names = {str(line): name for line, name in inputs.line_names.items()}
    columns = _columns(ReliabilityCaused)
    rows = ([names.get(line.id), *_cells(line, columns)] for line in result.caused.lines)
    return Sheet("Lines", ["name", *columns], rows)


def _weak_lines(result: ReliabilityResult) -> Sheet:
    weak, columns = result.weak_lines, _columns(ReliabilityRanked)
    rows = (
        [level, weak.by, weak.per_km, *_cells(place, columns)]
        for level in ("feeders", "lines", "zones", "components")
        for place in getattr(weak, level)
    )
    return Sheet("Weak lines", ["ranking", "by", "per_km", *columns], rows)


def _assumptions(inputs: ReliabilityInputs) -> Sheet:
    times = inputs.switching_minutes or inputs.fault_rates.switching_minutes
    assumed = {
        "switching_minutes": times.model_dump(),
        **inputs.network.model_dump(include=_OF_NETWORK),
        **inputs.model_dump(mode="json", exclude=_SHOWN_ELSEWHERE),
        "fault_rates": inputs.fault_rates.model_dump(exclude={"switching_minutes"}),
    }
    return Sheet("Assumptions", ["name", "value"], flat_rows("", assumed))


def sheets(inputs: ReliabilityInputs, result: ReliabilityResult) -> Iterator[Sheet]:
    yield _summary(inputs, result)
    yield _sheet("Feeders, experienced", ReliabilityExperiencedFeeder, result.experienced.feeders)
    yield _sheet("Load points", ReliabilityLoadPoint, result.experienced.load_points)
    yield from _caused(result)
    if result.caused.lines:
        yield _lines(inputs, result)
    yield _weak_lines(result)
    if years := result.monte_carlo:
        columns = _columns(ReliabilitySpread)
        rows = (
            [name, *_cells(spread, columns), years.years, years.seed]
            for name, spread in years
            if isinstance(spread, ReliabilitySpread)
        )
        yield Sheet("Spread between years", ["figure", *columns, "years", "seed"], rows)
    yield warning_sheet(result.warnings)
    yield _assumptions(inputs)
    yield Sheet(
        "Parameter sets",
        ["kind", "name", "version"],
        ([p.kind, p.name, p.version] for p in result.parameters),
    )
