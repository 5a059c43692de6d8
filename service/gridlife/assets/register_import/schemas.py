from typing import Annotated, Any, Literal

from pydantic import Field

from gridlife.kit.schemas import Name, Schema, Year, with_example
from gridlife.kit.tabular import ImportResult, TableOptions

MOST_LISTED = 10_000
"""How many findings of each code a result lists. All are counted."""


class RegisterOptions(Schema):
    dry_run: bool = False
    """Check and count, but store nothing."""
    skip_bad_rows: bool = False
    """Store the good rows even if some are bad."""
    epsg: Annotated[int, Field(ge=1024, le=999_999)] | None = None
    """The coordinate system, such as 25832. If absent, the one a GeoJSON file names, or WGS 84."""
    placeholder_years: Annotated[list[Year], Field(max_length=20)] = [1900]
    """Build years that mean "unknown". They are reported, and stored as null unless the record
    already has that very year."""
    far_from_line_m: Annotated[float, Field(gt=0, le=1e7)] = 500
    """A pylon farther than this from its line's geometry is reported."""


class RegisterFileOptions(RegisterOptions, TableOptions):
    pass


class RegisterUpsertOptions(RegisterOptions):
    mapping: Annotated[dict[Name, Name], Field(max_length=100)] = {}
    """For each of Gridlife's columns, what the rows call it: `{"line": "LINJE_NR"}`. A name that no
    row has is refused."""
    source: Name | None = None
    """The name of the system that delivers the rows. Gridlife remembers what each has delivered."""
    retire_absent: bool = False
    """These rows are all that `source` has: retire what it delivered earlier and now leaves out.
    Nothing is retired if there are no rows or if any is bad."""


class RegisterUpsert(RegisterUpsertOptions):
    model_config = with_example(
        source="NIS",
        rows=[
            {
                "line": "L14",
                "pylon": "001",
                "kind": "pole",
                "material": "creosote",
                "installed_year": 1974,
            }
        ],
    )

    rows: Annotated[list[dict[str, Any]], Field(max_length=50_000)]
    """Objects with the columns of a register import, or GeoJSON features. The first is row 1."""


FindingCode = Literal[
    "missing_year", "placeholder_year", "duplicate_row", "duplicate_position", "far_from_line"
]


class RegisterFinding(Schema):
    code: FindingCode
    row: int
    line: str | None = None
    pylon: str | None = None
    component: str | None = None
    """Its external id, or else its kind."""
    value: float | None = None
    """The placeholder year, the row that is repeated, or the distance in metres."""


class RegisterQuality(Schema):
    """What is doubtful in the rows, though it stops none of them."""

    missing_years: int = 0
    placeholder_years: int = 0
    duplicate_rows: int = 0
    duplicate_positions: int = 0
    pylons_far_from_line: int = 0
    findings: list[RegisterFinding] = []


class RegisterCounts(Schema):
    """Records, each counted once."""

    created: int = 0
    updated: int = 0
    unchanged: int = 0
    retired: int = 0
    """Retired because they were replaced or absent, or with what they sat on."""


class RegisterImportResult(ImportResult, RegisterCounts):
    """The counts at the top are of components. A dry run gives those that a real run would."""

    lines: RegisterCounts = RegisterCounts()
    pylons: RegisterCounts = RegisterCounts()
    quality: RegisterQuality = RegisterQuality()
    attribute_columns: list[str] = []
    """The columns that Gridlife does not know, and keeps as attributes."""
