"""`imports/lifetime-records`: a table of ages, kept in its job's result for fits to name."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field
from sqlalchemy.orm import Session

from gridlife.core.jobs.kinds import Import, Progress
from gridlife.kit import report
from gridlife.kit.errors import Invalid
from gridlife.kit.locale import Language, Locale
from gridlife.kit.schemas import Name
from gridlife.kit.tabular import (
    Column,
    ImportOptions,
    ImportResult,
    Number,
    Parsed,
    RowErrors,
    Table,
    Verdict,
    fold,
    open_table,
)
from gridlife.kit.tabular.cells import answer_in
from gridlife.kit.tabular.notices import NOTICES as OF_TABLES
from gridlife.kit.tabular.report import error_section, error_sheet, other_warnings, outcome
from gridlife.kit.tabular.vocabulary import quoted
from gridlife.kit.workbook import Sheet
from gridlife.lifetimes.fit.notices import NOTICES, notice
from gridlife.lifetimes.fit.records import (
    LARGEST_COVARIATE,
    MOST_COVARIATES,
    MOST_RECORDS,
    LifetimeRecords,
    flaws,
)

_OUTCOMES = {"failed": True, "havarert": True, "censored": False, "sensurert": False}


def _failed(text: str) -> bool:
    """Statistics programs write a flag as 1.00."""
    whole, _, decimals = text.replace(",", ".").partition(".")
    answer = answer_in(text if decimals.strip("0") else whole)
    if answer is None and (answer := _OUTCOMES.get(fold(text))) is None:
        raise ValueError(
            f"{quoted(text)} is not an outcome. Write 1 or yes if it failed, else 0 or no."
        )
    return answer


_COLUMNS = [
    Column("age_years", Number(), ("time", "age", "exit_age", "alder", "alder_år"), required=True),
    Column(
        "failed",
        Parsed(_failed),
        ("event", "failure", "havari", "havarert", "feilet"),
        required=True,
    ),
    Column("entry_age_years", Number(), ("entry", "entry_age", "startalder", "inngangsalder")),
    Column("last_working_age_years", Number(), ("last_working_age", "alder_sist_i_orden")),
    Column("count", Number(), ("antall",)),
]


class LifetimeTableOptions(ImportOptions):
    covariate: Annotated[list[Name], Field(max_length=MOST_COVARIATES)] = []
    """The heading of a column that must have a number in every row; may be repeated. If absent,
    the first ten other columns that do are kept."""


class LifetimeTable(ImportResult):
    """Give the job's id as `import_job_id` to `analyses/lifetime-fit`."""

    failures: float = 0
    covariates: list[str] = []
    """The columns that a fit may name as covariates."""
    ignored_columns: list[str] = []
    records: LifetimeRecords | None = None
    """Null after a dry run, and where bad rows stopped the import."""


def _candidates(path: Path, options: LifetimeTableOptions) -> tuple[list[str], list[str]]:
    """The headings to try as covariates, and all that are not the standard columns."""
    with open_table(path, _COLUMNS, options) as table:
        others = table.unknown
    known = {fold(heading) for heading in others}
    for heading in options.covariate:
        if fold(heading) not in known:
            raise Invalid(
                f"the file has no further column {quoted(heading)}. It has: "
                f"{', '.join(map(quoted, others[:30])) or 'none'}.",
                code="missing_column",
                field="covariate",
            )
    if stated := set(map(fold, options.covariate)):
        return [heading for heading in others if fold(heading) in stated], others
    seen = Counter(map(fold, others))
    return [h for h in others if fold(h) and seen[fold(h)] == 1 and len(h) <= 200][:100], others


def _read(
    table: Table, names: Sequence[str], optional: set[str], errors: RowErrors, progress: Progress
) -> tuple[int, list[int], dict[str, list[Any]]]:
    """How many rows there are, and the numbers and cells of those that could be read."""
    rows, numbers = 0, []
    cells: dict[str, list[Any]] = {name: [] for name in names}
    for row in table.rows(progress):
        if (rows := rows + 1) > MOST_RECORDS:
            raise Invalid(
                f"The file has over {MOST_RECORDS:,} rows. Join alike rows, with a column `count`.",
                code="too_many_records",
            )
        if faults := [error for error in row.errors if error.column not in optional]:
            errors.extend(faults)
            continue
        numbers.append(row.number)
        for name, values in cells.items():
            values.append(row.values[name])
    return rows, numbers, cells


def _records(cells: dict[str, list[Any]], covariates: dict[str, str]) -> LifetimeRecords:
    given = {column.name: cells[column.name] for column in _COLUMNS if column.name in cells}
    for name, empty in (("entry_age_years", 0.0), ("count", 1.0)):
        if name in given:
            given[name] = [empty if value is None else value for value in given[name]]
    kept = {heading: cells[name] for name, heading in covariates.items()}
    return LifetimeRecords.model_construct(None, **given, covariates=kept)


def run(
    session: Session, options: LifetimeTableOptions, path: Path, progress: Progress
) -> LifetimeTable:
    headings, others = _candidates(path, options)
    further = {f"covariate_{number}": heading for number, heading in enumerate(headings)}
    number = Number(-LARGEST_COVARIATE, LARGEST_COVARIATE)
    columns = _COLUMNS + [
        Column(name, number, required=bool(options.covariate)) for name in further
    ]
    stated = [*options.column, *(f"{name}={heading}" for name, heading in further.items())]
    errors = RowErrors()
    with open_table(path, columns, options.model_copy(update={"column": stated})) as table:
        names = [column.name for column in columns if column.name in table.present]
        optional = set() if options.covariate else set(headings)
        rows, numbers, cells = _read(table, names, optional, errors, progress)
    if not rows:
        raise Invalid("The file has headings, but no rows of data.", code="empty_file")

    bad: set[int] = set()
    for field, message, places in flaws(_records(cells, {})) if numbers else ():
        bad.update(places.tolist())
        for place in places:
            errors.add(numbers[place], table.heading(field), f"{message}.")
    cells = {n: [v for at, v in enumerate(values) if at not in bad] for n, values in cells.items()}
    whole = [name for name in further if None not in cells[name]][:MOST_COVARIATES]
    records = _records(cells, {name: further[name] for name in whole})

    warnings = table.warnings
    if "entry_age_years" not in cells:
        warnings.append(notice("no_entry_ages"))
    elif empty := cells["entry_age_years"].count(None):
        warnings.append(notice("empty_entry_ages", rows=empty))
    verdict = Verdict(options, errors)
    applied = verdict.applied and bool(records.age_years)
    counts = records.count or [1.0] * len(records.failed)
    return LifetimeTable(
        **verdict.fields(rows, warnings) | {"applied": applied},
        failures=sum(n for n, failed in zip(counts, records.failed, strict=True) if failed),
        covariates=list(records.covariates),
        ignored_columns=[heading for heading in others if heading not in records.covariates],
        records=records if applied else None,
    )


def _report(options: LifetimeTableOptions, result: LifetimeTable, lang: Language) -> str:
    t = Locale(lang)
    return report.page(
        t,
        t("Import of lifetime records"),
        outcome(t, result),
        report.warnings(t, other_warnings(result), NOTICES, OF_TABLES),
        report.facts(
            [
                (t.within("that end a life", "Failures"), t.exact(result.failures)),
                (
                    t("Possible covariates"),
                    t.listing(result.covariates) or None,
                ),
                (
                    t("Columns not read"),
                    t.listing(result.ignored_columns) or None,
                ),
            ]
        ),
        error_section(t, result),
    )


LIFETIME_TABLE_IMPORT = Import(
    name="lifetime-records-import",
    path="lifetime-records",
    summary="Read ages and failures from a CSV or xlsx table, for a lifetime fit.",
    inputs=LifetimeTableOptions,
    result=LifetimeTable,
    run=run,
    report=_report,
    sheets=lambda _, result: [
        Sheet(
            "Summary",
            ["applied", "rows", "bad_rows", "failures"],
            [[result.applied, result.rows, result.bad_rows, result.failures]],
        ),
        error_sheet(result),
    ],
)
