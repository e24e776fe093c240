"""Prints, for each xlsx or ods named, the rows of its first sheet: typed values as text, and formulas in A1 notation."""
import json
import re
import sys
import zipfile

import openpyxl
from lxml import etree

TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"


def excel_rows(path):
    for row in openpyxl.load_workbook(path).worksheets[0].iter_rows(values_only=True):
        yield ["" if value is None else str(value) for value in row]


def repeats(element, axis):
    return min(int(element.get(f"{TABLE}number-{axis}-repeated", 1)), 100)


def calc_cell(cell):
    formula = cell.get(TABLE + "formula")
    if formula:
        return re.sub(r"^of:|[\[\].]", "", formula)
    return "".join("".join(paragraph.itertext()) for paragraph in cell.findall(TEXT + "p"))


def calc_rows(path):
    table = next(etree.fromstring(zipfile.ZipFile(path).read("content.xml")).iter(TABLE + "table"))
    for row in table.iter(TABLE + "table-row"):
        cells = [text for cell in row for text in [calc_cell(cell)] * repeats(cell, "columns")]
        yield from [cells] * repeats(row, "rows")


print(json.dumps([list((calc_rows if path.endswith(".ods") else excel_rows)(path)) for path in sys.argv[1:]]))
