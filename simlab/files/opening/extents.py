"""Measuring a zipped workbook before it is opened.

Calamine sets memory aside for every cell up to the farthest, and a failure there would end the
whole Python process. (The old .xls format is too small for that.)
"""

import io
import re
import zipfile
from xml.etree import ElementTree

from simlab.files import limits

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>(?!</)""")
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def open_archive(content: bytes) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(content))
    limits.check_bytes(sum(part.file_size for part in archive.infolist()), "Unzipped, the workbook")
    if "content.xml" in archive.namelist():
        _check_ods(archive)
    elif not is_xlsx(archive):
        raise ValueError(
            "The file is a zip archive, but not an .xlsx or .ods workbook. Unzip it, or save it "
            "as .xlsx or CSV."
        )
    return archive


def is_xlsx(archive: zipfile.ZipFile) -> bool:
    return "xl/workbook.xml" in archive.namelist()


def has_cells(archive: zipfile.ZipFile, name: str) -> bool:
    return bool(re.search(rb"<(?:\w+:)?(?:v|is)>", _sheet_xml(archive, name)))


def check_xlsx_sheet(archive: zipfile.ZipFile, name: str) -> None:
    lowest = widest = (b"A", b"1")
    for found in _FILLED_CELL.finditer(_sheet_xml(archive, name)):
        letters = found[1]
        lowest = (letters, found[2])  # Rows are stored in order.
        if (len(letters), letters) > (len(widest[0]), widest[0]):
            widest = lowest
    width = sum((letter - 64) * 26**place for place, letter in enumerate(widest[0][::-1]))
    corners = " and ".join(b"".join(cell).decode() for cell in dict.fromkeys([lowest, widest]))
    limits.check_extent(int(lowest[1]), width, f"{corners} on the sheet {name!r}")


def _sheet_xml(archive: zipfile.ZipFile, name: str) -> bytes:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    ids = {s.get("name"): v for s in sheets for key, v in s.items() if key.endswith("}id")}
    target = {link.get("Id"): link.attrib["Target"] for link in links}[ids[name]]
    return archive.read("xl/" + target.removeprefix("/").removeprefix("xl/"))


def _check_ods(archive: zipfile.ZipFile) -> None:
    """This format writes a stretch of equal cells or rows once, with a count."""
    row = height = width = 0
    for _, element in ElementTree.iterparse(archive.open("content.xml")):
        if element.tag == f"{_TABLE}table-row":
            row += int(element.get(f"{_TABLE}number-rows-repeated", 1))
            column = 0
            for cell in element:
                column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                if len(cell) or any(key.endswith("value-type") for key in cell.attrib):
                    height, width = row, max(width, column)
            limits.check_extent(height, width, f"row {height} and column {width}")
            element.clear()
        elif element.tag == f"{_TABLE}table":
            row = height = width = 0
