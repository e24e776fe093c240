"""Prints, for each docx or odt named, its lines with every tracked change accepted and with every one rejected.

A line is a paragraph, or a table's row with its cells parted by "|". Empty lines are left out. Shares no code with zipdoc.
"""
import json
import sys
import zipfile
from xml.etree import ElementTree


def local(name):
    return name.rpartition("}")[2]


def attribute(element, name):
    return next((value for key, value in element.items() if local(key) == name), None)


class Reader:
    def __init__(self, root, is_odf, dropped):
        """`dropped` is "del" to accept the changes, or "ins" to reject them."""
        self.is_odf, self.dropped, self.open = is_odf, dropped, set()
        regions = [element for element in root.iter() if local(element.tag) == "changed-region"]
        self.dropped_ids = {attribute(region, "id") for region in regions if local(region[0].tag).startswith(dropped)}

    def shown(self, text):
        return "" if self.open & self.dropped_ids else text or ""

    def text(self, element):
        name = local(element.tag)
        if name in (self.dropped, "annotation", "pPr"):
            return ""
        if name == "change-start":
            self.open.add(attribute(element, "change-id"))
        if name == "change-end":
            self.open.discard(attribute(element, "change-id"))
        text = self.shown(" " if name == "s" else element.text if self.is_odf or name in ("t", "delText") else "")
        for child in element:
            text += self.text(child) + (self.shown(child.tail) if self.is_odf else "")
        return text

    def lines(self, element):
        name = local(element.tag)
        if name in ("p", "h"):
            yield self.text(element)
        elif name in ("tr", "table-row"):
            cells = [cell for cell in element if local(cell.tag) in ("tc", "table-cell")]
            yield "|".join(" ".join(filter(None, self.lines(cell))) for cell in cells)
        elif name != "tracked-changes":
            for child in element:
                yield from self.lines(child)


def read(path, dropped):
    is_odf = path.endswith(".odt")
    root = ElementTree.fromstring(zipfile.ZipFile(path).read("content.xml" if is_odf else "word/document.xml"))
    return [line for line in Reader(root, is_odf, dropped).lines(root) if line.strip("| ")]


json.dump([{"accepted": read(path, "del"), "rejected": read(path, "ins")} for path in sys.argv[1:]], sys.stdout)
