import { sheetXml, xlsx } from "../../scripts/samples/xlsx.js";

const OFFICE = "http://schemas.microsoft.com/office";
const DRAWING = "http://schemas.openxmlformats.org/drawingml/2006";
const THREADS = `xmlns="${OFFICE}/spreadsheetml/2018/threadedcomments"`;
const each = (items, spell) => items.map(spell).join("");

/**
 * Rows are parted by `;` and cells by spaces. `-` is an empty cell, and `*` makes one bold. `{C1:C3}=…` is an array
 * formula, `<C1:C3>=…` a shared one, and `^` a cell that shares it.
 */
export function rowsOf(text) {
  const cellOf = (word) => {
    const [, bracket, range, formula] = /^([{<])(.*?)[}>]=(.*)/.exec(word) ?? [];
    if (bracket === "{") return { formula, kind: `t="array" ref="${range}"` };
    if (bracket === "<") return { formula, kind: `t="shared" ref="${range}" si="0"` };
    if (word === "^") return { kind: 't="shared" si="0"' };
    if (word === "-") return null;
    if (word.startsWith("*")) return { value: cellOf(word.slice(1)), bold: true };
    return Number.isNaN(Number(word)) ? word : Number(word);
  };
  return text.split("; ").map((row) => row.split(" ").map(cellOf));
}

/** A workbook of `{ name: rows }`. */
export function book(sheets) {
  return xlsx(Object.fromEntries(Object.entries(sheets).map(([name, text]) => [name, rowsOf(text)])));
}

/** A workbook with the one sheet Budget, which has the features that the functions below make. */
export function budget(text, ...features) {
  const all = (key) => Object.assign({}, ...features.map((feature) => feature[key]));
  const markup = (key) => each(features, (feature) => feature[key] ?? "");
  return xlsx(
    { Budget: { rows: rowsOf(text), after: markup("after"), links: all("links") } },
    { names: all("names"), links: all("bookLinks"), parts: all("parts"), after: markup("bookAfter") },
  );
}

export function joined(range) {
  return { after: `<mergeCells><mergeCell ref="${range}"/></mergeCells>` };
}

export function validated(range, formula = "1") {
  const rule = `<dataValidation type="custom" sqref="${range}"><formula1>${formula}</formula1></dataValidation>`;
  return { after: `<dataValidations>${rule}</dataValidations>` };
}

export function named(name, range) {
  return { names: { [name]: range } };
}

/** Conditional formats by falling priority, each a letter for its range, and then anything else for its formula. */
export function highlighted(list) {
  const rules = list.split(" ").map((rule, index) => {
    const xml = `<cfRule type="expression" priority="${index + 1}"><formula>"${rule}"</formula></cfRule>`;
    return `<conditionalFormatting sqref="A1:${rule[0].toUpperCase()}9">${xml}</conditionalFormatting>`;
  });
  return { after: rules.sort().join("") };
}

export function table(range, columns, name = "Costs") {
  const list = each(
    columns.split(" "),
    (column, index) => `<tableColumn id="${index + 1}" name="${column}"/>`,
  );
  const data = sheetXml(
    "table",
    `<autoFilter ref="${range}"/><tableColumns>${list}</tableColumns>`,
    ` id="1" name="${name}" displayName="${name}" ref="${range}"`,
  );
  return {
    after: '<tableParts><tablePart r:id="table"/></tableParts>',
    links: { table: ["table", "../tables/table1.xml"] },
    parts: { "xl/tables/table1.xml": { type: "spreadsheetml.table", data } },
  };
}

/** A bar chart whose top is in `row`. `values` are its copy of the cells. `copy` is "with" or "only" a second frame. */
export function chart(range, { row = 6, gap = 150, direction = "col", values, copy } = {}) {
  const corner = (name, at) =>
    `<${name}><col>${at}</col><colOff>0</colOff><row>${row - 1 + at}</row><rowOff>0</rowOff></${name}>`;
  const frame =
    '<graphicFrame><nvGraphicFramePr><cNvPr id="2" name="Chart"/><cNvGraphicFramePr/></nvGraphicFramePr><xfrm/>' +
    `<graphic xmlns="${DRAWING}/main"><graphicData uri="${DRAWING}/chart"><chart xmlns="${DRAWING}/chart" r:id="chart"/>` +
    "</graphicData></graphic></graphicFrame>";
  const anchor = `<twoCellAnchor>${corner("from", 0)}${corner("to", 5)}${frame}<clientData/></twoCellAnchor>`;
  const second = anchor.replace('id="2" name="Chart"', 'id="3" name="Copy"');
  const anchors = { with: anchor + second, only: second }[copy] ?? anchor;
  const points = values?.map((value, index) => `<pt idx="${index}"><v>${value}</v></pt>`).join("");
  const cache = values ? `<numCache><ptCount val="${values.length}"/>${points}</numCache>` : "";
  const series = `<ser><idx val="0"/><order val="0"/><val><numRef><f>Budget!${range}</f>${cache}</numRef></val></ser>`;
  const bars = `<barChart><barDir val="${direction}"/>${series}<gapWidth val="${gap}"/></barChart>`;
  const root = (name, namespace, content) =>
    sheetXml(name, content).replace(/xmlns="[^"]*"/, `xmlns="${DRAWING}/${namespace}"`);
  return {
    after: '<drawing r:id="drawing"/>',
    links: { drawing: ["drawing", "../drawings/drawing1.xml"] },
    parts: {
      "xl/drawings/drawing1.xml": {
        type: "drawing",
        data: root("wsDr", "spreadsheetDrawing", anchors),
        links: { chart: ["chart", "../charts/chart1.xml"] },
      },
      "xl/charts/chart1.xml": {
        type: "drawingml.chart",
        data: root("chartSpace", "chart", `<chart><plotArea>${bars}</plotArea></chart>`),
      },
    },
  };
}

/** Pivot tables at each of `places`, over one cache of the `items` in `source`. They cite an item by its position. */
export function pivots(source, items, places, { hidden } = {}) {
  const values = items.split(" ");
  const shared = each(values, (value) => `<s v="${value}"/>`);
  const cache =
    `<cacheSource type="worksheet"><worksheetSource ref="${source}" sheet="Budget"/></cacheSource>` +
    `<cacheFields><cacheField name="Item"><sharedItems>${shared}</sharedItems></cacheField></cacheFields>`;
  const cited = each(values, (value, index) => `<item${value === hidden ? ' h="1"' : ""} x="${index}"/>`);
  const fields = `<pivotFields><pivotField axis="axisRow"><items>${cited}</items></pivotField></pivotFields>`;
  const tables = places.split(" ").map((place, index) => ({
    name: `pivotTables/pivotTable${index + 1}.xml`,
    type: "spreadsheetml.pivotTable",
    data: sheetXml(
      "pivotTableDefinition",
      `<location ref="${place}"/>${fields}`,
      ` name="Pivot${index}" cacheId="1"`,
    ),
    links: { cache: ["pivotCacheDefinition", "../pivotCache/pivotCacheDefinition1.xml"] },
  }));
  return {
    bookAfter: '<pivotCaches><pivotCache cacheId="1" r:id="cache"/></pivotCaches>',
    bookLinks: { cache: ["pivotCacheDefinition", "pivotCache/pivotCacheDefinition1.xml"] },
    links: Object.fromEntries(
      tables.map(({ name }, index) => [`pivot${index}`, ["pivotTable", `../${name}`]]),
    ),
    parts: {
      ...Object.fromEntries(tables.map((part) => [`xl/${part.name}`, part])),
      "xl/pivotCache/pivotCacheDefinition1.xml": {
        type: "spreadsheetml.pivotCacheDefinition",
        data: sheetXml("pivotCacheDefinition", cache),
      },
    },
  };
}

/** `{ cell: "first reply reply" }`, where each word is a comment and its id. As in Excel, a note repeats each thread. */
export function threads(byCell) {
  const list = Object.entries(byCell).map(([ref, text]) => ({ ref, words: text.split(" ") }));
  const comments = each(list, ({ ref, words }) =>
    each(words, (word, index) => {
      const parent = index ? ` parentId="${words[0]}"` : "";
      return `<threadedComment ref="${ref}" personId="ann" id="${word}"${parent}><text>${word}</text></threadedComment>`;
    }),
  );
  const authors = each(list, ({ words }) => `<author>tc=${words[0]}</author>`);
  const notes = each(
    list,
    ({ ref, words }, index) =>
      `<comment ref="${ref}" authorId="${index}"><text><t>Comment: ${words.join("\nReply: ")}</t></text></comment>`,
  );
  const kindOf = (name) => `${OFFICE}/2017/10/relationships/${name}`;
  return {
    links: {
      notes: ["comments", "../comments1.xml"],
      threads: [kindOf("threadedComment"), "../threads1.xml"],
    },
    bookLinks: { people: [kindOf("person"), "person.xml"] },
    parts: {
      "xl/comments1.xml": {
        type: "spreadsheetml.comments",
        data: sheetXml("comments", `<authors>${authors}</authors><commentList>${notes}</commentList>`),
      },
      "xl/threads1.xml": {
        type: "application/vnd.ms-excel.threadedcomments+xml",
        data: `<ThreadedComments ${THREADS}>${comments}</ThreadedComments>`,
      },
      "xl/person.xml": {
        type: "application/vnd.ms-excel.person+xml",
        data: `<personList ${THREADS}><person displayName="Ann" id="ann"/></personList>`,
      },
    },
  };
}

/** A sheet's filter, with the hidden name that Excel gives it. It may show only a `value` in one `column`, from 0. */
export function filtered(range, column, value) {
  const shown = `<filterColumn colId="${column}"><filters><filter val="${value}"/></filters></filterColumn>`;
  return {
    after: `<autoFilter ref="${range}">${value ? shown : ""}</autoFilter>`,
    ...named("_xlnm._FilterDatabase", `Budget!${range.replace(/[A-Z]+|\d+/g, "$$$&")}`),
  };
}

/**
 * `{ cell: text }` as notes, with boxes as Excel writes them: beside the cell, from the row above, and `height` rows
 * high. A checkbox may be linked to a cell. Like Excel's, its label has a `<br>` that is never closed.
 */
export function boxedNotes(byCell, { height = 4, checkbox } = {}) {
  const shape = (index, type, content) =>
    `<v:shape id="_x0000_s${1025 + index}" type="#_x0000_t202" style='position:absolute'>\r\n` +
    `<v:textbox><div>${type === "Note" ? "" : "Paid<br>"}</div></v:textbox>` +
    `<x:ClientData ObjectType="${type}">${content}</x:ClientData></v:shape>`;
  const boxes = Object.keys(byCell).map((cell, index) => {
    const [column, row] = [cell.charCodeAt(0) - 65, cell.slice(1) - 1];
    const anchor = [column + 1, 15, row - 1, 10, column + 3, 15, row - 1 + height, 4].join(", ");
    return shape(
      index,
      "Note",
      `<x:Anchor>\r\n ${anchor}</x:Anchor><x:Row>${row}</x:Row><x:Column>${column}</x:Column>`,
    );
  });
  if (checkbox) boxes.push(shape(boxes.length, "Checkbox", `<x:FmlaLink>${checkbox}</x:FmlaLink>`));
  const namespaces =
    'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:x="urn:schemas-microsoft-com:office:excel"';
  const notes = each(
    Object.entries(byCell),
    ([ref, text]) => `<comment ref="${ref}" authorId="0"><text><t>${text}</t></text></comment>`,
  );
  return {
    after: '<legacyDrawing r:id="boxes"/>',
    links: { notes: ["comments", "../comments1.xml"], boxes: ["vmlDrawing", "../drawings/vmlDrawing1.vml"] },
    parts: {
      "xl/comments1.xml": {
        type: "spreadsheetml.comments",
        data: sheetXml(
          "comments",
          `<authors><author>Ann</author></authors><commentList>${notes}</commentList>`,
        ),
      },
      "xl/drawings/vmlDrawing1.vml": {
        type: "vmlDrawing",
        data: `<xml ${namespaces}>${boxes.join("")}</xml>`,
      },
    },
  };
}
