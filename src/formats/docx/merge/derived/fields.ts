// Word spells a field as one `w:fldSimple`, or as a complex field: runs with the field characters begin, separate and
// end (ECMA-376 Part 1, §17.16.18). It spells a link as `w:hyperlink` or as a field, and a save may change either.
import { type Entity, identify, type MatchKey } from "../../../../align/entities.ts";
import { mapThree, type Three, VERSIONS, winnerOf } from "../../../../align/three.ts";
import type { Package } from "../../../../flow/package.ts";
import type { PackageEditor } from "../../../../flow/package-editor.ts";
import { type Edit, newElement, replacement } from "../../../../xml/edits.ts";
import { escapeText } from "../../../../xml/escape.ts";
import { tagsOf } from "../../../../xml/tags.ts";
import type { XmlElement } from "../../../../xml/tree.ts";
import { graphOf } from "../../../opc/relationships.ts";
import {
  type Field,
  fieldsIn,
  hasDerivedResult,
  instructionOf,
  resultOf,
  typedTextIn,
} from "../../derived/fields.ts";
import { isListing } from "../../derived/listings.ts";
import { storiesOf } from "../../stories.ts";

/** A field or a link, with what tells it from others. */
interface Use {
  readonly field: Field;
  readonly instruction: string;
  /** The typed text of its paragraph. */
  readonly context: string;
}

const LINK_SWITCHES = { "w:anchor": "\\l", "w:tooltip": "\\o", "w:tgtFrame": "\\t" };
const CODE_PARTS = /^w:(r|rPr|fldChar|instrText|proofErr|lastRenderedPageBreak)$/;

/** Gives each field one stored result and one spelling in all versions. `skipped` are paragraphs that already agree. */
export function agreeOnFields(editors: Three<PackageEditor>, skipped: ReadonlySet<XmlElement>): void {
  const uses = mapThree(editors, ({ pack }) => usesIn(pack, skipped));
  const kindOf = ({ instruction, field }: Use): string => `${field.begin.root.name} ${instruction}`;
  const inContext: MatchKey<Use> = (use) => `${kindOf(use)} ${use.context}`;
  const withResult: MatchKey<Use> = (use) => `${kindOf(use)} ${resultOf(use.field)}`;
  // All captions have one instruction, so only their words tell them apart.
  const captionOf: MatchKey<Use> = (use) => (use.field.type === "SEQ" ? use.context : undefined);
  const passes = [inContext, { similar: captionOf }, withResult, kindOf];
  for (const entity of identify(uses, { passes, added: inContext })) {
    const present = VERSIONS.flatMap((version) => entity[version] ?? []);
    if (new Set(present.map(kindOf)).size > 1) continue;
    const result = present.every(({ field }) => hasDerivedResult(field) && field.result.length > 0)
      ? agreedResult(entity)
      : undefined;
    const fields = present.map(({ field }) => field);
    const isRespelled = new Set(fields.map(spellingOf)).size > 1 && fields.every(canBeRespelled);
    const { code } = (entity.ours ?? entity.theirs ?? (entity.base as Use)).field;
    for (const version of VERSIONS) {
      const field = entity[version]?.field;
      if (field && isRespelled) editors[version].edit(field.begin, asComplexField(field, code));
      if (field && result !== undefined && result !== resultOf(field))
        editors[version].edit(field.begin, resultEdits(field, result));
    }
  }
}

function usesIn(pack: Package, skipped: ReadonlySet<XmlElement>): Use[] {
  return storiesOf(pack).flatMap((root) => {
    const textOf = typedTextIn(root);
    const links = root.descendants("w:hyperlink").map((link) => linkAsField(link, pack));
    return [...fieldsIn(root), ...links]
      .sort((left, right) => left.begin.start - right.begin.start)
      .flatMap((field) => {
        const paragraph = field.begin.ancestor("w:p");
        if (!paragraph || skipped.has(paragraph) || isListing(field)) return [];
        // Word adds \h to a link's instruction or drops it, with no effect.
        const code = field.type === "HYPERLINK" ? field.code.replace(/\s\\h\b/, "") : field.code;
        return { field, instruction: instructionOf(code), context: textOf(paragraph) };
      });
  });
}

function linkAsField(link: XmlElement, pack: Package): Field {
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;
  const target = graphOf(pack).find(link.source.name, link.attributes["r:id"])?.target;
  const switches = Object.entries(LINK_SWITCHES).flatMap(([name, flag]) => {
    const value = link.attributes[name];
    return value === undefined ? [] : [flag, quoted(value)];
  });
  const code = ` ${["HYPERLINK", ...(target ? [quoted(target)] : []), ...switches].join(" ")} `;
  return {
    type: "HYPERLINK",
    code,
    instruction: instructionOf(code),
    begin: link,
    end: link,
    result: link.descendants("w:t"),
    holdsFields: false,
  };
}

/** The newer result, or ours if both are new. */
function agreedResult(entity: Entity<Use>): string {
  const [base, ours, theirs] = [entity.base, entity.ours, entity.theirs].map(
    (use) => use && resultOf(use.field),
  );
  const results = { base, ours: ours ?? base, theirs: theirs ?? base };
  return results[winnerOf(results) ?? "ours"] ?? "";
}

function resultEdits({ result }: Field, text: string): Edit[] {
  const space = text === text.trim() ? undefined : "preserve";
  return result.map((holder, index) =>
    replacement(holder, index ? "" : newElement(holder, "w:t", { "xml:space": space }, escapeText(text))),
  );
}

function spellingOf({ begin, code }: Field): string {
  return begin.name + code;
}

/** Only a field that holds nothing but its instruction and a result can be written anew without loss. */
function canBeRespelled(field: Field): boolean {
  const { begin, separator, end } = field;
  if (field.holdsFields || field.result.length === 0 || begin.ancestor("w:del")) return false;
  if (begin.attributes["w:fldLock"] || begin.attributes["w:docLocation"]) return false;
  if (begin === end) return true;
  const holder = begin.parent?.parent;
  if (!holder || separator?.parent?.parent !== holder || end.parent?.parent !== holder) return false;
  const runs = holder
    .elements()
    .filter((run) => (run.end > begin.start && run.start < separator.end) || run === end.parent);
  return (
    begin.elements().length === 0 &&
    runs.flatMap((run) => run.elements("w:fldChar")).length === 3 &&
    runs.flatMap((run) => [run, ...run.elements()]).every(({ name }) => CODE_PARTS.test(name))
  );
}

/** Every field and link has this spelling, and it needs no relationship. */
function asComplexField({ begin, separator, end, result, type }: Field, code: string): Edit[] {
  // A result takes the format of its field when Word refreshes it. A link's text is never refreshed.
  const format = type === "HYPERLINK" ? "" : (result[0]?.parent?.child("w:rPr")?.markup ?? "");
  const run = (content: string): string => newElement(begin, "w:r", {}, format + content);
  const fieldCharacter = (name: string): string =>
    run(newElement(begin, "w:fldChar", { "w:fldCharType": name }));
  const instruction = run(newElement(begin, "w:instrText", { "xml:space": "preserve" }, escapeText(code)));
  const opening = fieldCharacter("begin") + instruction + fieldCharacter("separate");
  if (begin.parent && separator?.parent && end.parent)
    return [
      { start: begin.parent.start, end: separator.parent.end, text: opening },
      replacement(end.parent, fieldCharacter("end")),
    ];
  const { contentStart, contentEnd } = tagsOf(begin);
  return [
    { start: begin.start, end: contentStart, text: opening },
    { start: contentEnd, end: begin.end, text: fieldCharacter("end") },
  ];
}
