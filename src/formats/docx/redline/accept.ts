// Does what Word's Accept All Changes does.
import { Conflicts } from "../../../align/conflicts.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { cached } from "../../../support/collections.ts";
import { type Edit, edited, removal, replacement } from "../../../xml/edits.ts";
import { tagsOf } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { withRulesKept } from "../merge/word-rules.ts";
import { storiesOf } from "../stories.ts";

const INSERTION = /^w:(ins|moveTo)$/;
const GONE =
  /^w:(del|moveFrom|cellIns|cellMerge|\w+Change|(move(From|To)|customXml(Ins|Del|MoveFrom|MoveTo))Range(Start|End))$/;

/** The document with its tracked changes accepted. It is the same object if it has none. */
export function withChangesAccepted(pack: Package): Package {
  const edits = storiesOf(pack).map((root) => ({ root, list: accepting(root) }));
  if (edits.every(({ list }) => list.length === 0)) return pack;
  const accepted = revised(pack, (editor) => {
    for (const { root, list } of edits) editor.edit(root, list);
  });
  // Deleted text may have held one end of a comment's range.
  return withRulesKept(accepted, { base: pack, ours: pack, theirs: pack }, new Conflicts());
}

function accepting(element: XmlElement): Edit[] {
  if (GONE.test(element.name) || isDeletedWhole(element)) return [removal(element)];
  if (element.name === "w:p") return acceptingParagraph(element);
  const inner = element.elements().flatMap(accepting);
  if (!INSERTION.test(element.name)) return inner;
  const { isSelfClosing, contentStart, contentEnd } = tagsOf(element);
  if (isSelfClosing) return [removal(element)];
  return [cut(element.start, contentStart), ...inner, cut(contentEnd, element.end)];
}

/** Paragraphs whose ends were deleted join the next one, and take its properties. */
function acceptingParagraph(paragraph: XmlElement): Edit[] {
  const properties = paragraph.child("w:pPr");
  const content = paragraph.elements().flatMap((child) => (child === properties ? [] : accepting(child)));
  const { next, previous } = joinedNeighbours(paragraph);
  if (!next && !previous) return [...(properties ? accepting(properties) : []), ...content];
  const { name, isSelfClosing, contentStart, contentEnd } = tagsOf(paragraph);
  const opening = previous ? "" : openingOfJoined(paragraph);
  const closing = next ? "" : `</${name}>`;
  if (isSelfClosing) return [replacement(paragraph, opening + closing)];
  return [
    { start: paragraph.start, end: properties?.end ?? contentStart, text: opening },
    ...content,
    { start: contentEnd, end: paragraph.end, text: closing },
  ];
}

function openingOfJoined(paragraph: XmlElement): string {
  const { next } = joinedNeighbours(paragraph);
  if (next) return openingOfJoined(next);
  const properties = paragraph.child("w:pPr");
  const startTag = paragraph.source.text.slice(paragraph.start, tagsOf(paragraph).contentStart);
  return startTag.replace(/\/>$/, ">") + (properties ? edited(properties, accepting(properties)) : "");
}

interface Joins {
  next?: XmlElement;
  previous?: XmlElement;
}

const joinsByParent = new WeakMap<XmlElement, Map<XmlElement, Joins>>();

function joinedNeighbours(paragraph: XmlElement): Joins {
  const parent = paragraph.parent ?? paragraph;
  return cached(joinsByParent, parent, () => joinsIn(parent)).get(paragraph) ?? {};
}

function joinsIn(parent: XmlElement): Map<XmlElement, Joins> {
  const joins = new Map<XmlElement, Joins>();
  const blocks = parent
    .elements()
    .filter((child) => !/(Start|End)$/.test(child.name) && !isDeletedWhole(child));
  blocks.forEach((block, index) => {
    const next = blocks[index + 1];
    if (!hasDeletedEnd(block) || next?.name !== "w:p") return;
    joins.set(block, { ...joins.get(block), next }).set(next, { previous: block });
  });
  return joins;
}

function hasDeletedEnd(paragraph: XmlElement): boolean {
  return ["w:del", "w:moveFrom"].some((name) => paragraph.child("w:pPr", "w:rPr", name));
}

function isDeletedWhole(element: XmlElement): boolean {
  if (element.name === "w:tr") return element.child("w:trPr", "w:del") !== undefined;
  if (element.name === "w:tc") return element.child("w:tcPr", "w:cellDel") !== undefined;
  const rows = element.name === "w:tbl" ? element.elements("w:tr") : [];
  return rows.length > 0 && rows.every(isDeletedWhole);
}

function cut(start: number, end: number): Edit {
  return { start, end, text: "" };
}
