import { escapeXml, officePackage, RELATIONSHIPS, XML_HEADER } from "./opc.js";

const NAMESPACES = [
  'xmlns:p="http://schemas.openxmlformats.org/presentationml/2006/main"',
  'xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"',
  `xmlns:r="${RELATIONSHIPS}"`,
].join(" ");
const COLOUR_MAP =
  '<p:clrMap bg1="lt1" tx1="dk1" bg2="lt2" tx2="dk2" accent1="accent1" accent2="accent2" accent3="accent3" ' +
  'accent4="accent4" accent5="accent5" accent6="accent6" hlink="hlink" folHlink="folHlink"/>';

/**
 * A presentation. A slide is `{ id, title, body, shapes, timing, notes, links, attributes }`, where `body` lists
 * paragraphs (`**` marks bold). `shapes` and `timing` are raw XML, like the `ending` of the presentation's own part.
 * As in PowerPoint, parts are numbered by position.
 */
export function pptx(slides, { links = {}, parts = {}, ending = "" } = {}) {
  const layout = ["slideLayout", "../slideLayouts/slideLayout1.xml"];
  const slideParts = slides.flatMap((model, index) => {
    const { title, body, shapes = "", timing = "", notes, links, attributes } = model;
    const number = index + 1;
    const content =
      (title ? shape(2, "Title", [title], "title") : "") + (body ? shape(3, "Body", body) : "") + shapes;
    const notesLink = notes && { notes: ["notesSlide", `../notesSlides/notesSlide${number}.xml`] };
    const slide = part("slide", slideXml("sld", tree(content) + timing, attributes), {
      layout,
      ...notesLink,
      ...links,
    });
    const notesPage =
      notes &&
      part("notesSlide", slideXml("notes", tree(shape(2, "Notes", [notes], "body"))), {
        slide: ["slide", `../slides/slide${number}.xml`],
      });
    return [
      [`ppt/slides/slide${number}.xml`, slide],
      ...(notes ? [[`ppt/notesSlides/notesSlide${number}.xml`, notesPage]] : []),
    ];
  });
  const entries = slides.map(
    ({ id }, index) => `<p:sldId id="${256 + (id ?? index)}" r:id="rId${index + 1}"/>`,
  );
  const presentation =
    '<p:sldMasterIdLst><p:sldMasterId id="2147483648" r:id="master"/></p:sldMasterIdLst>' +
    `<p:sldIdLst>${entries.join("")}</p:sldIdLst><p:sldSz cx="9144000" cy="6858000"/><p:notesSz cx="6858000" cy="9144000"/>`;
  const layoutList = '<p:sldLayoutIdLst><p:sldLayoutId id="2147483649" r:id="layout"/></p:sldLayoutIdLst>';
  return officePackage({
    "ppt/presentation.xml": part("presentation.main", slideXml("presentation", presentation + ending), {
      master: ["slideMaster", "slideMasters/slideMaster1.xml"],
      ...Object.fromEntries(
        slides.map((_, index) => [`rId${index + 1}`, ["slide", `slides/slide${index + 1}.xml`]]),
      ),
      ...links,
    }),
    "ppt/slideMasters/slideMaster1.xml": part(
      "slideMaster",
      slideXml("sldMaster", tree("") + COLOUR_MAP + layoutList),
      { layout },
    ),
    "ppt/slideLayouts/slideLayout1.xml": part("slideLayout", slideXml("sldLayout", tree("")), {
      master: ["slideMaster", "../slideMasters/slideMaster1.xml"],
    }),
    ...Object.fromEntries(slideParts),
    ...parts,
  });
}

export function shape(id, name, paragraphs, placeholder) {
  const role = placeholder ? `<p:nvPr><p:ph type="${placeholder}"/></p:nvPr>` : "<p:nvPr/>";
  return (
    `<p:sp><p:nvSpPr><p:cNvPr id="${id}" name="${escapeXml(name)}"/><p:cNvSpPr/>${role}</p:nvSpPr>` +
    `${frame(id)}<p:txBody><a:bodyPr/>${paragraphs.map(drawingParagraph).join("")}</p:txBody></p:sp>`
  );
}

export function slidePicture(id, link) {
  return (
    `<p:pic><p:nvPicPr><p:cNvPr id="${id}" name="Picture"/><p:cNvPicPr/><p:nvPr/></p:nvPicPr>` +
    `<p:blipFill><a:blip r:embed="${link}"/></p:blipFill>${frame(id)}</p:pic>`
  );
}

export function connector(id, from, to) {
  const ends = `<p:cNvCxnSpPr><a:stCxn id="${from}" idx="0"/><a:endCxn id="${to}" idx="0"/></p:cNvCxnSpPr>`;
  return `<p:cxnSp><p:nvCxnSpPr><p:cNvPr id="${id}" name="Connector"/>${ends}<p:nvPr/></p:nvCxnSpPr>${frame(id)}</p:cxnSp>`;
}

/** A slide's timing, in which these shapes appear. */
export function appearing(...ids) {
  const step = (attributes, content) =>
    `<p:par><p:cTn ${attributes}><p:childTnLst>${content}</p:childTnLst></p:cTn></p:par>`;
  const effect = (id) =>
    step(
      'presetID="1" presetClass="entr"',
      `<p:set><p:cBhvr><p:cTn dur="1"/><p:tgtEl><p:spTgt spid="${id}"/></p:tgtEl></p:cBhvr></p:set>`,
    );
  return `<p:timing><p:tnLst>${step('nodeType="tmRoot"', ids.map(effect).join(""))}</p:tnLst></p:timing>`;
}

export function drawingParagraph(text) {
  if (text.startsWith("<a:")) return text;
  const run = (piece, index) =>
    piece && `<a:r>${index % 2 ? '<a:rPr b="1"/>' : ""}<a:t>${escapeXml(piece)}</a:t></a:r>`;
  return `<a:p>${text.split("**").map(run).join("")}</a:p>`;
}

export function slideXml(root, content, attributes = "") {
  return `${XML_HEADER}<p:${root} ${NAMESPACES} ${attributes}>${content}</p:${root}>`;
}

function frame(id) {
  const place = `<a:off x="500000" y="${(id % 6) * 1000000}"/><a:ext cx="8000000" cy="900000"/>`;
  return `<p:spPr><a:xfrm>${place}</a:xfrm><a:prstGeom prst="rect"/></p:spPr>`;
}

function tree(shapes) {
  const group = '<p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr><p:grpSpPr/>';
  return `<p:cSld><p:spTree>${group}${shapes}</p:spTree></p:cSld>`;
}

function part(type, data, links) {
  return { type: `presentationml.${type}`, data, links };
}
