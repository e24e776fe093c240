"""Prints, as JSON, the paragraphs of each text document or presentation named. Shares no code with zipdoc."""
import json
import re
import sys
import zipfile
from xml.etree import ElementTree

OFFICE_PARTS = re.compile(r"word/(document\d*|footnotes|endnotes|comments)\.xml|ppt/(slides|notesSlides)/[^/]+\.xml")
# What ends a word besides a space: tabs, breaks, notes, and the edges of tracked changes, links and fields.
BREAKS = set("tab br cr s line-break ptab sym noBreakHyphen softHyphen ins del moveTo moveFrom hyperlink a fld fldChar "
             "footnoteReference endnoteReference note change change-start change-end ruby rt oMath".split())
# Filled in when a page is drawn, or about the author of a remark.
SKIPPED = set("Fallback note-citation creator date creator-initials sender-initials page-number page-count time "
              "title desc binary-data".split())


def local(element):
    return element.tag.rpartition("}")[2]


def collect(element, is_odf, line, lines):
    name = local(element)
    if name in SKIPPED or (name == "fld" and re.match("slidenum|datetime", element.get("type", ""))):
        return
    if name in ("p", "h"):
        line = []
        lines.append(line)
    line.append(" " if name in BREAKS else "")
    if is_odf or name in ("t", "delText"):
        line.append(element.text or "")
    for child in element:
        collect(child, is_odf, line, lines)
        line.append((child.tail or "") if is_odf else "")
    line.append(" " if name in BREAKS or element.tag.endswith("math}t") else "")


def paragraphs(path):
    lines = []
    with zipfile.ZipFile(path) as archive:
        for name in archive.namelist():
            if name == "content.xml" or OFFICE_PARTS.fullmatch(name):
                collect(ElementTree.fromstring(archive.read(name)), name == "content.xml", [], lines)
    return ["".join(line) for line in lines]


def attempt(path):
    try:
        return paragraphs(path)
    except (zipfile.BadZipFile, ElementTree.ParseError):
        return None


json.dump([attempt(path) for path in sys.argv[1:]], sys.stdout)
