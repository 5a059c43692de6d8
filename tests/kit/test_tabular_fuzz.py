"""Any file gives a table or a clear refusal, and what Gridlife writes it reads back.

FUZZ_DEPTH=20 tries twenty times as many files, and FUZZ_SEED=2 other ones.
"""

import csv
import io
import os
import re
import unicodedata
import zipfile
from datetime import date, time, timedelta
from functools import cache

import hypothesis
import openpyxl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from pydantic import ValidationError
from pydantic_core import to_json

from gridlife.kit import tabular as t
from gridlife.kit.errors import Invalid, TooLarge
from gridlife.kit.settings import settings
from gridlife.kit.workbook import Sheet, write_workbook

pytestmark = pytest.mark.slow

COLUMNS = [
    t.Column("id", t.Identifier(), required=True),
    t.Column("kind", t.Choice(t.Vocabulary("kind", {"pole": ["Stolpe"]}))),
    t.Column("year", t.Year()),
    t.Column("count", t.Integer()),
    t.Column("length", t.Number(minimum=0), units={"m": 1, "km": 1000}),
    t.Column("gas", t.Measured(), units={"ppm": 1}),
    t.Column("live", t.Boolean()),
    t.Column("day", t.Day()),
    t.Column("seen", t.Moment()),
    t.Column("note", t.Text()),
]
HEADINGS = [column.name for column in COLUMNS]
CSV = (
    "id;kind;year;count;length (km);gas;live;day;seen;note;Eier\r\n"
    '007;Stolpe;1961;3;1 234,5;< 0,5;ja;01.02.2024;2024-05-31 14:30+02:00;"a;""b""";Øst\r\n'
    "Å8;pole;-;1.234;0;12;nei;13/02/2024;45000,5;;\r\n"
).encode()
PIECES = [
    *"0123456789.,-+/:; \t\"'<>=e%²٣−\xa0\x00\ufeff\u200b\r\n",
    *("1e999", "1e-999", "9" * 400, "nan", "inf", "0001-01-01", "9999-12-31", "1800-01-01"),
    *("T23:59:59", "+23:59", "-99:99", "31.12.", "1,234", "mai", "#REF!", '="', "79999"),
]
CELLS = st.lists(st.sampled_from(PIECES), max_size=5).map("".join) | st.text(max_size=8)
ENCODINGS = ["utf-8", "utf-16", "utf-32", "cp1252", "utf-7", "idna", "punycode", "unicode_escape"]
OPTIONS = st.just({}) | st.fixed_dictionaries(
    {},
    optional={
        "encoding": st.sampled_from(ENCODINGS),
        "header_row": st.integers(1, 4),
        "separator": st.sampled_from(["comma", "semicolon"]),
        "decimal_mark": st.sampled_from(["comma", "point"]),
        "date_order": st.sampled_from(["dmy", "mdy"]),
        "column": st.lists(CELLS.map("note={}".format), max_size=1),
    },
)


def fuzz(examples):
    chosen = hypothesis.settings(
        max_examples=examples * int(os.environ.get("FUZZ_DEPTH", "1")),
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    return lambda test: hypothesis.seed(int(os.environ.get("FUZZ_SEED", "1")))(chosen(test))


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GRIDLIFE_DATABASE_URL", "postgresql://unused")
        yield tmp_path_factory.mktemp("fuzz") / "upload"
    settings.cache_clear()


def read(path, content, columns=COLUMNS, **options):
    path.write_bytes(content)
    with t.open_table(path, columns, t.TableOptions(**options)) as table:
        return list(table.rows())


def assert_storable(value):
    """Postgres takes no NUL, no half surrogate pair (which `to_json` refuses) and no NaN."""
    assert not re.search(rb"(?<!\\)(\\\\)*\\u0000|:-?(NaN|Infinity)[,}]", to_json(value))


def assert_table_or_refusal(path, content, options):
    try:
        t.TableOptions(**options)
    except ValidationError:
        options = {}
    rows, refusal = [], None
    try:
        rows = read(path, content, **options)
    except (Invalid, TooLarge) as error:
        refusal = error.problem()
    assert refusal is None or refusal.detail.endswith(".")
    assert_storable(refusal)
    for row in rows:
        assert list(row.values) == HEADINGS
        assert row.errors or row.values["id"]
        assert_storable([row.values, row.extra, row.errors])


@st.composite
def damaged(draw, content, pieces):
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(content)))
        content = content[:start] + draw(pieces) + content[start + draw(st.integers(0, 6)) :]
    return content


@cache
def workbook():
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(HEADINGS)
    sheet.append([7, "pole", 1961, 3, 1.5, "<1", True, date(2024, 2, 1), time(12), "=1+1"])
    sheet.append(["B", "#REF!", date(1961, 1, 1), 1, 2, 3, False, 45000, timedelta(1), "Øst"])
    sheet["A2"].number_format = "000"
    sheet.merge_cells("J3:J4")
    book.save(file := io.BytesIO())
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist() if "docProps" not in name}


def zipped(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


SHEET = "xl/worksheets/sheet1.xml"
IN_XML = [
    *(b"", b"0", b"-1", b"1e308", b"-1e308", b"NaN", b"inf", b"4294967296", b"9" * 30, b"2958466"),
    *(b"A0", b"A1", b"XFD1048576", b"ZZZZZZZZ1", b"A4294967297", b"J4:A1", b"A1:XFD1048576", b"1A"),
    *(b"s", b"d", b"e", b"b", b"str", b"inlineStr", b"&#0;", b"_x0000_", b"_xD800_", b"\xff", b"<"),
]


@st.composite
def rewritten_workbooks(draw):
    """A sound archive, in which some values and attributes of the XML have been replaced."""
    parts = dict(workbook())
    names = [name for name in parts if name.startswith("xl/") and "theme" not in name]
    for _ in range(draw(st.integers(1, 3))):
        name = draw(st.just(SHEET) | st.sampled_from(names))
        spans = [m.span() for m in re.finditer(rb'(?<==")[^"]*|(?<=>)[^<]+', parts[name])]
        start, end = draw(st.sampled_from(spans))
        parts[name] = parts[name][:start] + draw(st.sampled_from(IN_XML)) + parts[name][end:]
    return zipped(parts)


def test_the_files_that_are_damaged_below_are_sound_to_begin_with(path):
    assert [(row.values["id"], row.errors) for row in read(path, CSV)] == [("007", ()), ("Å8", ())]
    assert [row.values["id"] for row in read(path, zipped(workbook()))] == ["007", "B"]


@fuzz(100)
@given(st.sampled_from([b"", b"id\n", b"\xff\xfe", b"PK\x03\x04"]), st.binary(), OPTIONS)
def test_any_bytes(path, start, rest, options):
    assert_table_or_refusal(path, start + rest, options)


@fuzz(150)
@given(damaged(CSV, CELLS.map(str.encode) | st.binary(max_size=3)), OPTIONS)
def test_a_damaged_csv(path, content, options):
    assert_table_or_refusal(path, content, options)


@fuzz(150)
@given(st.lists(CELLS, min_size=1, max_size=4), OPTIONS)
@example(["<", "\ufeff", "'\u200b"], {})
def test_any_text_in_every_type_of_cell(path, cells, options):
    csv.writer(text := io.StringIO()).writerows([HEADINGS, *([c] * len(HEADINGS) for c in cells)])
    assert_table_or_refusal(path, text.getvalue().encode(), options)


@fuzz(100)
@given(st.data())
def test_a_damaged_archive(path, data):
    assert_table_or_refusal(path, data.draw(damaged(zipped(workbook()), st.binary(max_size=6))), {})


@fuzz(200)
@given(rewritten_workbooks())
def test_a_workbook_with_damaged_xml(path, content):
    assert_table_or_refusal(path, content, {})


def test_a_number_too_small_to_divide_by_is_zero(path):
    rows = read(path, b"id;length\nA;1e-100\nB;5e-324")
    assert [row.values["length"] for row in rows] == [1e-100, 0]


def test_every_awkward_number_in_every_cell_of_a_workbook(path):
    for number in IN_XML[:10]:
        for found in re.finditer(rb"(?<=<v>)[^<]+", xml := workbook()[SHEET]):
            changed = xml[: found.start()] + number + xml[found.end() :]
            assert_table_or_refusal(path, zipped(workbook() | {SHEET: changed}), {})


@fuzz(100)
@given(
    st.recursive(
        st.none() | st.booleans() | st.integers() | st.just(10**400) | st.floats() | CELLS,
        lambda inner: st.lists(inner, max_size=2) | st.dictionaries(CELLS, inner, max_size=2),
        max_leaves=3,
    )
)
def test_any_json_in_every_type_of_cell(path, value):
    row = t.RecordReader(COLUMNS).read(1, dict.fromkeys([*HEADINGS, "other"], value))
    assert row.errors or row.values["id"]
    assert_storable([row.values, row.extra, row.errors])


WRITTEN = [t.Column("n", t.Integer()), t.Column("x", t.Number()), *COLUMNS[6:8], COLUMNS[9]]
LETTERS = st.sampled_from("=+-@'\";,\t\n |") | st.characters(categories=["L", "N", "P", "S"])
FIGURES = st.floats(-1e200, -1e-99) | st.floats(1e-99, 1e200)
RECORDS = st.lists(
    st.tuples(
        st.integers(-(10**15), 10**15),
        st.none() | FIGURES | st.integers(0, 10**6).map(lambda n: n / 1000),
        st.none() | st.booleans(),
        st.none() | st.dates(date(1800, 1, 1), date(2200, 12, 31)),
        st.none() | st.text(LETTERS, min_size=1).map(lambda x: unicodedata.normalize("NFC", x)),
    ),
    max_size=4,
)


def read_back(path, write, records):
    content = write(Sheet("Data", [column.name for column in WRITTEN], records))
    rows = read(path, content, WRITTEN)
    assert [error for row in rows for error in row.errors] == []
    return [tuple(row.values.values()) for row in rows]


@fuzz(100)
@given(RECORDS)
def test_a_written_csv_reads_back_exactly(path, records):
    assert read_back(path, lambda sheet: b"".join(t.write_csv(sheet)), records) == records


@fuzz(30)
@given(RECORDS)
def test_a_written_workbook_reads_back_trimmed_and_to_sixteen_digits(path, records):
    expected = [
        (n, x and float(f"{x:.16g}"), live, day, (note or "").strip() or None)
        for n, x, live, day, note in records
    ]
    assert read_back(path, lambda sheet: write_workbook([sheet]), records) == expected
