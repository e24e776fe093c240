// Shows conflicts: the second copy of a slide, and a red label on each copy.
import { Conflicts } from "../../../align/conflicts.ts";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { type PackageEditor, revised } from "../../../flow/package-editor.ts";
import { appending, insertion, newElement } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { OfficeMerge } from "../../opc/merge/office-merge.ts";
import { graphOf } from "../../opc/relationships.ts";
import { labelsOf } from "../../slides/merge/slide-list.ts";
import { type ListedSlide, presentationOf, slidesOf } from "./deck.ts";
import { mended } from "./mend.ts";
import { POWERPOINT_RULES } from "./pairing.ts";
import { shapeIdsIn } from "./shapes.ts";

/** Puts after each of these slides its version from `other`, a merge of the same deck in which theirs won. */
export function withSecondCopies(merged: Package, other: Package, ids: ReadonlySet<string>): Package {
  const packs = { base: merged, ours: merged, theirs: other };
  const copies = new Map(slidesOf(other).flatMap((slide) => (ids.has(slide.id) ? [[slide.id, slide]] : [])));
  const copiedParts = new Set([...copies.values()].map(({ part }) => part));
  const ignored = new Conflicts("ours");
  const { importer, editor, additions } = new OfficeMerge(packs, ignored, {
    ...POWERPOINT_RULES,
    // A second copy is left unpaired, so that it comes as a new slide with its own notes, comments and charts.
    identification: (kind, keyOf, meanings) =>
      kind === "slide"
        ? {
            passes: [
              (name, version) =>
                version === "theirs" && copiedParts.has(name) ? undefined : meanings[version].labelOf(name),
            ],
            added: () => undefined,
          }
        : POWERPOINT_RULES.identification?.(kind, keyOf, meanings),
  });
  const slides = slidesOf(editor.pack);
  const fresh = new FreshIds(slides.map(({ id }) => id));
  for (const { id, entry } of slides) {
    const copy = copies.get(id)?.entry;
    const link = copy && graphOf(other).find(copy.source.name, copy.attributes["r:id"]);
    if (!link) continue;
    const attributes = { id: fresh.like(id), "r:id": importer.importLink(link, entry.source.name) };
    editor.edit(entry, insertion(entry.end, newElement(entry, "p:sldId", attributes)));
  }
  additions.commit();
  const members = presentationOf(merged).descendants("p14:sldId");
  const sections = new Map(
    members.map((member) => [member.attributes.id ?? "", member.ancestor("p14:section")]),
  );
  return mended(editor.finish(), packs, sections, ignored);
}

/** `merged` has a copy of each slide for each of its labels. */
export function withLabels(merged: Package, slides: readonly ListedSlide[], conflicts: Conflicts): Package {
  const labels = slides.flatMap((slide) => (slide.conflicts.length ? labelsOf(slide, conflicts) : [""]));
  const copies = slidesOf(merged);
  if (copies.length !== labels.length) throw new Error("a slide in conflict could not be copied");
  return revised(merged, (editor) => {
    copies.forEach(({ part }, index) => {
      if (labels[index]) addLabel(editor, merged.xml(part), labels[index]);
    });
  });
}

function addLabel(editor: PackageEditor, slide: XmlElement, label: string): void {
  const tree = slide.child("p:cSld", "p:spTree");
  if (!tree) throw new Error(`${slide.source.name} has no shapes`);
  const own = [...tree.namespaces.values()].find((uri) => slide.source.prefixOf?.(uri) === "p") ?? "";
  const id = new FreshIds(shapeIdsIn(slide)).like("2");
  const markup =
    `<p:sp xmlns:p="${own}" xmlns:a="${own.replace("presentationml", "drawingml")}">` +
    `<p:nvSpPr><p:cNvPr id="${id}" name="Merge conflict"/><p:cNvSpPr txBox="1"/><p:nvPr/></p:nvSpPr>` +
    '<p:spPr><a:xfrm><a:off x="0" y="0"/><a:ext cx="5400000" cy="400000"/></a:xfrm>' +
    '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom><a:solidFill><a:srgbClr val="C00000"/></a:solidFill></p:spPr>' +
    '<p:txBody><a:bodyPr/><a:p><a:r><a:rPr sz="1800"><a:solidFill><a:srgbClr val="FFFFFF"/></a:solidFill></a:rPr>' +
    `<a:t>${escapeText(label)}</a:t></a:r></a:p></p:txBody></p:sp>`;
  const last = tree.child("p:extLst");
  editor.edit(tree, last ? insertion(last.start, markup) : appending(tree, markup));
}
