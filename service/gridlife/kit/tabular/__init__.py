"""The one reader of tables: CSV, TSV and xlsx as people save them, and the CSV writer.

    COLUMNS = [
        Column("line", Identifier(), aliases=("Linje",), required=True),
        Column("kind", Choice(kinds(session)), aliases=("Komponenttype",)),
        Column("material", Text(), aliases=("Materiale",)),
        Column("installed_year", Year(), aliases=("Byggeår",)),
        Column("length_km", Number(minimum=0)),
    ]

    class Options(ImportOptions): ...  # the query: `TableOptions`, dry_run and skip_bad_rows

    errors = RowErrors()  # add(row, column, message), extend(row.errors), listed, bad_rows
    with open_table(path, COLUMNS, options) as table:  # raises `Invalid` if it cannot be read
        table.present  # names of the declared columns that the file has
        table.unknown  # headings of its other columns
        for row in table.rows(progress):  # may be called again, for another pass
            row.number  # as the user sees it
            row.values["installed_year"]  # every declared name; None if absent, empty or bad
            row.extra  # {heading: text} of the other columns, without the empty cells
            errors.extend(row.errors)
            errors.add(row.number, table.heading("material"), "is not a material of poles.")
        table.warnings  # notices to pass on, complete once the rows are read

`RecordReader(COLUMNS, options).read(number, {"Byggeår": 1961})` gives the same `Row` from a JSON
object. Its `present(record)` and `heading(name)` stand for those of a table. `sniff(path)` tells
"json" from "xlsx" and "text". `write_csv(sheet)` yields the bytes of a `kit.workbook.Sheet`.

The types of cell are `Text`, `Identifier`, `Integer`, `Year`, `Number`, `Measured` (which keeps
"< 0,5" apart from 0), `Boolean`, `Day`, `Moment`, `Choice(vocabulary)` and `Parsed(function)`.
A `Vocabulary` has `find(text)`, which gives a code or None, and `code(text)`, which raises a
ValueError with a message for the user. `catalogue/vocabularies.py` has `kinds(session)`,
`materials(session)[kind]` and `checkpoints(session)`.

An import writes within an `Attempt`, or asks a `Verdict` if it stores in its own way. Its result
subclasses `ImportResult`.
`kit.tabular.report` has the pieces of its report and workbook, and `kit.tabular.notices` the
catalogue of the warnings that the reader gives.
"""

from gridlife.kit.tabular.attempt import Attempt, Verdict
from gridlife.kit.tabular.cells import (
    Boolean,
    CellType,
    Choice,
    Identifier,
    Integer,
    Measured,
    Measurement,
    Number,
    Parsed,
    Text,
    Year,
)
from gridlife.kit.tabular.columns import Column
from gridlife.kit.tabular.options import ImportOptions, TableOptions
from gridlife.kit.tabular.results import ImportResult, RowError, RowErrors
from gridlife.kit.tabular.rows import RecordReader, Row
from gridlife.kit.tabular.sources import sniff
from gridlife.kit.tabular.table import Table, open_table
from gridlife.kit.tabular.times import Day, Moment
from gridlife.kit.tabular.vocabulary import Vocabulary, fold
from gridlife.kit.tabular.writing import write_csv

__all__ = [
    "Attempt",
    "Boolean",
    "CellType",
    "Choice",
    "Column",
    "Day",
    "Identifier",
    "ImportOptions",
    "ImportResult",
    "Integer",
    "Measured",
    "Measurement",
    "Moment",
    "Number",
    "Parsed",
    "RecordReader",
    "Row",
    "RowError",
    "RowErrors",
    "Table",
    "TableOptions",
    "Text",
    "Verdict",
    "Vocabulary",
    "Year",
    "fold",
    "open_table",
    "sniff",
    "write_csv",
]
