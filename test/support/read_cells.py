"""Prints, for each spreadsheet named, a digest of its cells and formulas, or null if it cannot be read."""
import hashlib
import json
import sys
import warnings
import zipfile

import openpyxl
from lxml import etree

TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"


def excel_cells(path):
    for sheet in openpyxl.load_workbook(path, read_only=True).worksheets:
        sheet.reset_dimensions()
        yield sheet.title
        for row in sheet.iter_rows():
            for cell in row:
                if cell.value is not None:
                    yield cell.coordinate, getattr(cell.value, "__dict__", cell.value), cell.number_format


def calc_cells(path):
    content = etree.fromstring(zipfile.ZipFile(path).read("content.xml"))
    for element in content.iter(TABLE + "table-row", TABLE + "table-cell"):
        yield [(name, value) for name, value in element.items() if not name.endswith("style-name")]
        yield ["".join(paragraph.itertext()) for paragraph in element.findall(TEXT + "p")]


def digest(path):
    try:
        cells = list(calc_cells(path) if path.endswith((".ods", ".ots")) else excel_cells(path))
    except Exception:
        return None
    return hashlib.sha256(ascii(cells).encode()).hexdigest()


warnings.simplefilter("ignore")
print(json.dumps([digest(path) for path in sys.argv[1:]]))
