import { mapThree, type Three, winnerOf } from "../../../../align/three.ts";
import type { Package } from "../../../../flow/package.ts";
import { revised } from "../../../../flow/package-editor.ts";
import { attributeEdits } from "../../../../xml/edits.ts";
import { mainPartOf } from "../../../opc/recognise.ts";
import { graphOf } from "../../../opc/relationships.ts";
import { type Field, fieldsIn, isCounting, typedTextIn } from "../../derived/fields.ts";
import { isListing } from "../../derived/listings.ts";
import { storiesOf } from "../../stories.ts";
import { WordStyles } from "../../styles.ts";

/**
 * Where both sides changed the headings, captions or index entries, neither side's stored results fit the merged text.
 * Word refreshes a field marked as dirty when it opens the document.
 */
export function withStaleFieldsMarked(merged: Package, packs: Three<Package>): Package {
  const fields = storiesOf(merged)
    .flatMap(fieldsIn)
    .filter((field) => isListing(field) || isCounting(field));
  if (fields.length === 0 || winnerOf(mapThree(packs, listedIn))) return merged;
  const listings = fields.filter(isListing);
  const isInListing = ({ begin }: Field): boolean =>
    listings.some(
      (listing) =>
        listing.begin.source === begin.source &&
        listing.begin.start < begin.start &&
        begin.start < listing.end.end,
    );
  return revised(merged, (editor) => {
    for (const { begin } of fields.filter((field) => !isInListing(field)))
      editor.edit(begin, attributeEdits(begin, { "w:dirty": "true" }));
  });
}

/** Stands for all that listings list and that captions count. */
function listedIn(pack: Package): string {
  const root = pack.xml(mainPartOf(pack));
  const graph = graphOf(pack);
  const styles = new WordStyles(graph.companion("styles"), graph.companion("numbering"));
  const textOf = typedTextIn(root);
  const fields = fieldsIn(root);
  const captions = new Set(
    fields.filter(({ type }) => type === "SEQ").map(({ begin }) => begin.ancestor("w:p")),
  );
  const titles = root.descendants("w:p").flatMap((paragraph) => {
    const role = styles.roleOf(paragraph);
    return role?.kind === "heading" || captions.has(paragraph) ? `${role?.level} ${textOf(paragraph)}` : [];
  });
  const entries = fields.filter(({ type }) => /^(XE|TC|TA)$/.test(type)).map(({ code }) => code.trim());
  return [...titles, ...entries].join("\n");
}
