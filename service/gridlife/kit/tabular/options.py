"""What a caller may state about a file, where it cannot be told from the file itself."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, StringConstraints

from gridlife.kit.schemas import Schema

DecimalMark = Literal["comma", "point"]
DateOrder = Literal["dmy", "mdy"]

SEPARATORS = {"semicolon": ";", "tab": "\t", "comma": ",", "pipe": "|"}


def _known_encoding(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise ValueError("unknown encoding; usual ones are utf-8, utf-16 and cp1252") from None
    return name


def _pair(text: str) -> str:
    name, equals, _ = text.partition("=")
    if not equals or not name.strip():
        raise ValueError("write NAME=HEADING, such as installed_year=Satt opp")
    return text


_Short = Annotated[str, StringConstraints(min_length=1, max_length=300, pattern=r"^[^\x00]*$")]


class TableOptions(Schema):
    column: Annotated[list[Annotated[_Short, AfterValidator(_pair)]], Field(max_length=200)] = []
    """Which heading holds a column, as `installed_year=Satt opp`; may be repeated. With nothing
    after `=`, no heading is read as that column."""
    sheet: _Short | None = None
    """The name of the worksheet, where several hold such a table."""
    header_row: Annotated[int, Field(ge=1, le=1000)] | None = None
    """The number of the row with the headings."""
    encoding: Annotated[_Short, AfterValidator(_known_encoding)] | None = None
    """Such as `utf-8`, `cp1252`, `cp865` or `mac-roman`."""
    separator: Literal["comma", "semicolon", "tab", "pipe"] | None = None
    decimal_mark: DecimalMark | None = None
    """Settles whether 1,234 is about one or about a thousand."""
    date_order: DateOrder | None = None
    """Settles whether 01/02/2024 is in February (`dmy`) or in January (`mdy`)."""

    def mapping(self) -> dict[str, str]:
        """The stated heading of each column."""
        pairs = (pair.partition("=") for pair in self.column)
        return {name.strip(): heading.strip() for name, _, heading in pairs}


class ImportOptions(TableOptions):
    dry_run: bool = False
    """Check the file and count what would happen, but store nothing."""
    skip_bad_rows: bool = False
    """Take the good rows even if others are bad. Otherwise one bad row stops them all."""
