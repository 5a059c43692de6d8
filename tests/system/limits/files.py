"""Small synthetic files that claim, or unpack to, far more."""

import io
import struct
import zipfile
import zlib

from PIL import Image

MEGABYTE = 2**20
SHEET, TEXTS = "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"
_MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = 'xmlns="http://schemas.openxmlformats.org/package/2006/relationships"'


def parts(rows="", text="L1", extent="A1:A2", text_count=2):
    """A workbook whose column `line` holds `text`, with further `rows` of XML."""
    return {
        "_rels/.rels": f'<Relationships {_PACKAGE}><Relationship Id="r" '
        f'Type="{_LINKS}/officeDocument" Target="xl/workbook.xml"/></Relationships>',
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_LINKS}"><sheets>'
        '<sheet name="Lines" sheetId="1" r:id="r"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f'<Relationships {_PACKAGE}><Relationship Id="r" '
        f'Type="{_LINKS}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>',
        SHEET: f'<worksheet {_MAIN}><dimension ref="{extent}"/><sheetData>'
        f"{text_row(1, 0)}{text_row(2, 1)}{rows}</sheetData></worksheet>",
        TEXTS: f'<sst {_MAIN} uniqueCount="{text_count}"><si><t>line</t></si>'
        f"<si><t>{text}</t></si></sst>",
    }


def text_row(number, text):
    return f'<row r="{number}"><c r="A{number}" t="s"><v>{text}</v></c></row>'


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def three_gigabytes(stated):
    """A workbook with a text that long. Its directory states the `true` size or a `small` one,
    or is `consistent`: a small size with the checksum of just that much."""
    members = parts()
    start = members.pop(TEXTS).partition("L1")[0].encode()
    packer = zlib.compressobj(wbits=-15)
    head = packer.compress(start) + packer.flush(zlib.Z_FULL_FLUSH)
    block = packer.compress(b"a" * MEGABYTE) + packer.flush(zlib.Z_FULL_FLUSH)
    packed = io.BytesIO(zipped(members))
    with zipfile.ZipFile(packed, "a") as archive:
        archive.writestr(TEXTS, head + block * 3072 + packer.flush())
        entry = archive.getinfo(TEXTS)
        entry.compress_type = zipfile.ZIP_DEFLATED
        entry.file_size = len(start) + (3072 * MEGABYTE if stated == "true" else 0)
        entry.CRC = zlib.crc32(start) if stated == "consistent" else 0
    return packed.getvalue()


def png_claiming(side):
    file = io.BytesIO()
    Image.new("RGB", (8, 8)).save(file, "PNG")
    png = bytearray(file.getvalue())
    png[16:24] = struct.pack(">II", side, side)
    png[29:33] = struct.pack(">I", zlib.crc32(png[12:29]))
    return bytes(png)
