"""Prints, as JSON, the paragraph or row lines of each document named. Shares no code with zipdoc."""
import json
import posixpath
import re
import sys
import warnings
import zipfile

import openpyxl
from lxml import etree

# Worked out when a page is drawn, or a second copy of what is already there.
SKIPPED = {"Fallback", "note-citation", "page-number", "page-count", "tracked-changes"}
SPACES = {"tab", "br", "s", "line-break"}
RELATIONSHIP_ID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"


def local(name):
    return name.rpartition("}")[2] if isinstance(name, str) else ""


def attribute(element, name):
    return next((value for key, value in element.items() if local(key) == name), None)


def paragraphs(root, is_odf):
    lines = []

    def collect(element, line):
        name = local(element.tag)
        if name in SKIPPED or name == "fld":
            return
        if name in ("p", "h"):
            line = []
            lines.append(line)
        if name in SPACES:
            line.append(" ")
        if is_odf or name == "t":
            line.append(element.text or "")
        for child in element:
            collect(child, line)
            if is_odf:
                line.append(child.tail or "")

    collect(root, [])
    return ["".join(line) for line in lines]


def related(archive, part):
    """The kind and target of each of a part's relationships, by id."""
    folder, name = posixpath.split(part)
    path = f"{folder}/_rels/{name}.rels"
    links = etree.fromstring(archive.read(path)) if path in archive.namelist() else []
    target = lambda link: posixpath.normpath(posixpath.join("/", folder, link.get("Target")))[1:]
    return {link.get("Id"): (link.get("Type").rpartition("/")[2], target(link)) for link in links}


def office_parts(archive):
    if "word/document.xml" in archive.namelist():
        yield "word/document.xml"
        yield from sorted(part for kind, part in related(archive, "word/document.xml").values() if kind.endswith("notes"))
        return
    links = related(archive, "ppt/presentation.xml")
    for entry in etree.fromstring(archive.read("ppt/presentation.xml")).iterfind("{*}sldIdLst/{*}sldId"):
        slide = links[entry.get(RELATIONSHIP_ID)][1]
        yield slide
        yield from (part for kind, part in related(archive, slide).values() if kind == "notesSlide")


def formula_text(formula):
    """Without row numbers, which rightly shift when the other side inserts a row."""
    return re.sub(r"(?<=[A-Z$])\d+\b", "#", formula)


def row_line(cells):
    return " | ".join(cells).rstrip(" |")


def excel_rows(path):
    def text(value):
        value = getattr(value, "text", value)
        return "" if value is None else formula_text(value) if str(value).startswith("=") else str(value)

    for sheet in openpyxl.load_workbook(path, read_only=True).worksheets:
        sheet.reset_dimensions()
        yield f"# {sheet.title}"
        yield from (row_line(map(text, row)) for row in sheet.iter_rows(values_only=True))


def calc_rows(content):
    for table in content.iter("{*}table"):
        yield f"# {attribute(table, 'name')}"
        for row in table.iter("{*}table-row"):
            cells = []
            for cell in row:
                text = formula_text(attribute(cell, "formula") or "") or " ".join(paragraphs(cell, True))
                cells += [text] * int(attribute(cell, "number-columns-repeated") or 1)
            line = row_line(cells)
            yield from [line] * (int(attribute(row, "number-rows-repeated") or 1) if line else 0)


def lines_of(path):
    if path.endswith((".xlsx", ".xlsm")):
        return excel_rows(path)
    archive = zipfile.ZipFile(path)
    if "content.xml" not in archive.namelist():
        roots = (etree.fromstring(archive.read(part)) for part in office_parts(archive))
        return (line for root in roots for line in paragraphs(root, False))
    content = etree.fromstring(archive.read("content.xml"))
    return calc_rows(content) if path.endswith(".ods") else paragraphs(content, True)


def text_of(path):
    lines = (" ".join(line.split()) for line in lines_of(path))
    return "".join(f"{line}\n" for line in lines if line)


warnings.simplefilter("ignore")
json.dump([text_of(path) for path in sys.argv[1:]], sys.stdout)
