const TRANSITIONAL = "http://schemas.openxmlformats.org/";
const STRICT = "http://purl.oclc.org/ooxml/";
const MICROSOFT = "http://schemas.microsoft.com/office/";
const ODF = /^urn:oasis:names:tc:opendocument:xmlns:([a-z\d]+)(?:-compatible)?:1\.0$/;
const ODF_PREFIXES: Readonly<Record<string, string>> = { drawing: "draw", datastyle: "number" };

/** Strict OOXML spells these without the year, and in camel case. */
const OOXML = {
  "wordprocessingml/2006/main": "w",
  "spreadsheetml/2006/main": "",
  "presentationml/2006/main": "p",
  "drawingml/2006/main": "a",
  "drawingml/2006/chart": "c",
  "drawingml/2006/diagram": "dgm",
  "drawingml/2006/picture": "pic",
  "drawingml/2006/spreadsheetDrawing": "xdr",
  "drawingml/2006/wordprocessingDrawing": "wp",
  "officeDocument/2006/relationships": "r",
  "officeDocument/2006/math": "m",
  "officeDocument/2006/customXml": "ds",
  "officeDocument/2006/docPropsVTypes": "vt",
  "officeDocument/2006/extended-properties": "ep",
  "officeDocument/2006/custom-properties": "op",
  "markup-compatibility/2006": "mc",
  "package/2006/content-types": "",
  "package/2006/relationships": "",
  "package/2006/metadata/core-properties": "cp",
};

const OFFICE_EXTENSIONS = {
  "word/2010/wordml": "w14",
  "word/2012/wordml": "w15",
  "word/2016/wordml/cid": "w16cid",
  "word/2018/wordml/cex": "w16cex",
  "word/2023/wordml/word16du": "w16du",
  "word/2010/wordprocessingDrawing": "wp14",
  "word/2010/wordprocessingShape": "wps",
  "drawing/2008/diagram": "dsp",
  "drawing/2010/main": "a14",
  "drawing/2014/main": "a16",
  "drawing/2014/chart": "c16",
  "powerpoint/2010/main": "p14",
  "powerpoint/2012/main": "p15",
  "powerpoint/2018/8/main": "p188",
  "excel/2006/main": "xm",
  "spreadsheetml/2009/9/main": "x14",
  "spreadsheetml/2009/9/ac": "x14ac",
  "spreadsheetml/2010/11/main": "x15",
  "spreadsheetml/2010/11/ac": "x15ac",
  "spreadsheetml/2014/revision": "xr",
  "spreadsheetml/2015/revision2": "xr2",
  "spreadsheetml/2016/revision3": "xr3",
  "spreadsheetml/2018/threadedcomments": "tc",
};

const PREFIXES = new Map<string, string>([
  ...Object.entries(OOXML).flatMap(([path, prefix]): [string, string][] => [
    [TRANSITIONAL + path, prefix],
    [STRICT + path.replace("/2006", "").replace("-properties", "Properties"), prefix],
  ]),
  ...Object.entries(OFFICE_EXTENSIONS).map(([path, prefix]): [string, string] => [MICROSOFT + path, prefix]),
  ["urn:schemas-microsoft-com:vml", "v"],
  ["urn:schemas-microsoft-com:office:office", "o"],
  ["urn:schemas-microsoft-com:office:excel", "x"],
  ["urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0", "fo"],
  ["urn:org:documentfoundation:names:experimental:office:xmlns:loext:1.0", "loext"],
  ["urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0", "calcext"],
  ["http://openoffice.org/2009/office", "officeooo"],
  ["http://purl.org/dc/elements/1.1/", "dc"],
  ["http://purl.org/dc/terms/", "dcterms"],
  ["http://www.w3.org/1999/xlink", "xlink"],
  ["http://www.w3.org/1998/Math/MathML", "math"],
]);

/** The prefix under which our code knows a namespace. */
export function prefixOf(uri: string): string | undefined {
  const odfName = ODF.exec(uri)?.[1];
  return PREFIXES.get(uri) ?? (odfName && (ODF_PREFIXES[odfName] ?? odfName));
}

/** Whether a namespace is one of Office's or OpenDocument's own, even if our code knows no prefix for it. */
export function isDocumentNamespace(uri: string): boolean {
  return [TRANSITIONAL, STRICT, MICROSOFT, "urn:org:documentfoundation:"].some((start) =>
    uri.startsWith(start),
  );
}
