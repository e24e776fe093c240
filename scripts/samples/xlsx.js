import { escapeXml, officePackage, RELATIONSHIPS, XML_HEADER } from "./opc.js";

export const SHEET_NAMESPACES = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="${RELATIONSHIPS}"`;

/**
 * A workbook of `{ name: rows }`, or `{ name: { rows, state, before, after, links } }`. A cell is null, a number,
 * text, "=FORMULA", or `{ value, formula, kind, bold, format }`, where `kind` is the formula's attributes. As in Excel,
 * strings and styles are numbered as they come.
 */
export function xlsx(sheets, { properties = "", after = "", names = {}, links = {}, parts = {} } = {}) {
  const tables = { strings: new Map(), styles: new Map([["false General", 0]]) };
  const entries = Object.entries(sheets).map(([name, sheet], index) => ({
    ...(Array.isArray(sheet) ? { rows: sheet } : sheet),
    name,
    number: index + 1,
  }));
  const sheetParts = entries.map(({ rows, before = "", after = "", links, number }) => {
    const data = rows.map((cells, index) => rowXml(cells, index + 1, tables)).join("");
    const xml = sheetXml("worksheet", `${before}<sheetData>${data}</sheetData>${after}`);
    return [`xl/worksheets/sheet${number}.xml`, { type: "spreadsheetml.worksheet", data: xml, links }];
  });
  const list = entries.map(
    ({ name, number, state }) =>
      `<sheet name="${escapeXml(name)}" sheetId="${number}"${state ? ` state="${state}"` : ""} r:id="rId${number}"/>`,
  );
  const defined = Object.entries(names).map(
    ([name, range]) => `<definedName name="${name}">${range}</definedName>`,
  );
  const definedNames = defined.length ? `<definedNames>${defined.join("")}</definedNames>` : "";
  const strings = [...tables.strings.keys()].map(
    (text) => `<si><t xml:space="preserve">${escapeXml(text)}</t></si>`,
  );
  return officePackage({
    "xl/workbook.xml": {
      type: "spreadsheetml.sheet.main",
      data: sheetXml("workbook", `${properties}<sheets>${list.join("")}</sheets>${definedNames}${after}`),
      links: {
        ...Object.fromEntries(
          entries.map(({ number }) => [`rId${number}`, ["worksheet", `worksheets/sheet${number}.xml`]]),
        ),
        styles: ["styles", "styles.xml"],
        strings: ["sharedStrings", "sharedStrings.xml"],
        ...links,
      },
    },
    ...Object.fromEntries(sheetParts),
    "xl/styles.xml": { type: "spreadsheetml.styles", data: stylesXml([...tables.styles.keys()]) },
    "xl/sharedStrings.xml": { type: "spreadsheetml.sharedStrings", data: sheetXml("sst", strings.join("")) },
    ...parts,
  });
}

export function sheetXml(root, content, attributes = "") {
  return `${XML_HEADER}<${root} ${SHEET_NAMESPACES}${attributes}>${content}</${root}>`;
}

function rowXml(cells, number, tables) {
  const xml = cells.map((cell, index) =>
    cellXml(cell, `${String.fromCharCode(65 + index)}${number}`, tables),
  );
  return cells.length ? `<row r="${number}">${xml.join("")}</row>` : "";
}

function cellXml(cell, address, { strings, styles }) {
  if (cell === null) return "";
  const shorthand = String(cell).startsWith("=") ? { formula: cell.slice(1) } : { value: cell };
  const {
    value,
    formula,
    kind,
    bold = false,
    format = "General",
  } = typeof cell === "object" ? cell : shorthand;
  const style = numberOf(styles, `${bold} ${format}`);
  const isText = typeof value === "string";
  const attributes = `${style ? ` s="${style}"` : ""}${isText ? ' t="s"' : ""}`;
  const stored = value === undefined ? "" : `<v>${isText ? numberOf(strings, value) : value}</v>`;
  const computed = formula || kind ? `<f${kind ? ` ${kind}` : ""}>${escapeXml(formula ?? "")}</f>` : "";
  return `<c r="${address}"${attributes}>${computed}${stored}</c>`;
}

function numberOf(table, key) {
  if (!table.has(key)) table.set(key, table.size);
  return table.get(key);
}

function stylesXml(keys) {
  const styles = keys.map((key, index) => {
    const [, bold, format] = /^(\w+) (.*)$/.exec(key);
    return { font: bold === "true" ? 1 : 0, format, id: format === "General" ? 0 : 163 + index };
  });
  const formats = styles
    .filter(({ id }) => id)
    .map(({ id, format }) => `<numFmt numFmtId="${id}" formatCode="${escapeXml(format)}"/>`);
  const cellFormats = styles.map(
    ({ id, font }) => `<xf numFmtId="${id}" fontId="${font}" fillId="0" borderId="0" xfId="0"/>`,
  );
  return sheetXml(
    "styleSheet",
    (formats.length ? `<numFmts count="${formats.length}">${formats.join("")}</numFmts>` : "") +
      '<fonts count="2"><font><sz val="11"/></font><font><b/><sz val="11"/></font></fonts>' +
      '<fills count="1"><fill><patternFill patternType="none"/></fill></fills><borders count="1"><border/></borders>' +
      '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>' +
      `<cellXfs count="${cellFormats.length}">${cellFormats.join("")}</cellXfs>`,
  );
}
