"""The job behind `POST /v1/imports/register`."""

from pathlib import Path

from sqlalchemy.orm import Session

from gridlife.assets.register_import.cells import table_columns
from gridlife.assets.register_import.coordinates import Coordinates
from gridlife.assets.register_import.geojson import JsonFile
from gridlife.assets.register_import.records import Records
from gridlife.assets.register_import.rows import Layout, RowChecker
from gridlife.assets.register_import.schemas import RegisterFileOptions, RegisterImportResult
from gridlife.assets.register_import.upsert import Intake
from gridlife.core.jobs.kinds import Progress
from gridlife.kit.errors import Invalid
from gridlife.kit.tabular import open_table, sniff

_READING_SHARE = 0.3
_KEYS = {"line", "line_uuid", "site", "component", "component_uuid"}


def import_file(
    session: Session, options: RegisterFileOptions, path: Path, progress: Progress
) -> RegisterImportResult:
    def reading(share: float) -> None:
        progress(_READING_SHARE * share)

    if sniff(path) == "json":
        file = JsonFile(path, options.encoding)
        where, epsg = file.outline()
        if epsg and options.epsg and epsg != options.epsg:
            raise Invalid(f"the file says that it is in EPSG:{epsg}.", field="epsg")
        # Only the caller can vouch for the order of degrees: files that name 4326 often swap them.
        coordinates = Coordinates(options.epsg or (None if epsg == 4326 else epsg))
        checker = RowChecker(session, options, coordinates)
        records = Records(table_columns(session, coordinates), options, checker, "column")
        intake = Intake(checker, records.reader.heading, options, progress)
        return intake.take(session, records.staged(file.records(where, reading)))

    coordinates = Coordinates(options.epsg)
    checker = RowChecker(session, options, coordinates)
    with open_table(path, table_columns(session, coordinates), options) as table:
        if not table.present & _KEYS:
            raise Invalid(
                "The file has no column for `line`, `site` or `component`. State which heading "
                "holds the line's id with column=line=HEADING.",
                code="missing_column",
            )
        layout = Layout(table.present, table.unknown, table.heading, whole=True)
        rows = (life for row in table.rows(reading) for life in checker.staged(row, layout))
        result = Intake(checker, table.heading, options, progress).take(session, rows)
        result.warnings += table.warnings
    return result
