// A sheet has a part for its notes, its threads or its shapes only while there are some.
import { mapThree, otherSide, type Three } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { applyEdits, newContent } from "../../../xml/edits.ts";
import { encodeXml } from "../../../xml/encoding.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { Additions } from "../../opc/merge/additions.ts";
import { graphOf } from "../../opc/relationships.ts";
import { ownedBy, sheetRootsOf } from "./book.ts";
import { citeInSheet } from "./sheet-links.ts";

export const LIST_KINDS = ["comments", "threadedComment", "drawing"];

/** Gives a side that deleted a list's last entry an empty list, where the other side added an entry. */
export function withEmptiedLists(packs: Three<Package>): Three<Package> {
  const sheets = mapThree(packs, sheetRootsOf);
  return mapThree(packs, (pack, version) => {
    if (version === "base") return pack;
    const other = otherSide(version);
    return revised(pack, (editor) => {
      const additions = new Additions(editor);
      for (const [name, sheet] of sheets[version]) {
        for (const kind of LIST_KINDS) {
          const lists = mapThree(packs, (own, owner) =>
            ownedBy(own, sheets[owner].get(name)?.source.name, kind),
          );
          const kept = lists[other];
          if (lists[version] || !lists.base || !kept || !hasNewEntry(kept, lists.base)) continue;
          const part = additions.reservePart(
            kept.source.name,
            graphOf(packs[other]).contentType(kept.source.name),
          );
          const emptying = newContent(kept.child("commentList") ?? kept, "");
          editor.put(part, encodeXml(kept.source, applyEdits(kept.source.text, [emptying])));
          const model = graphOf(packs[other])
            .from(sheets[other].get(name)?.source.name ?? "")
            .find((link) => link.kind === kind);
          const type = model?.element.attributes.Type ?? "";
          const id = additions.link(sheet.source.name, { id: "rId1", type, target: part, isExternal: false });
          if (kind === "drawing") citeInSheet(sheet, "drawing", id, editor);
        }
      }
      additions.commit();
    });
  });
}

function hasNewEntry(list: XmlElement, base: XmlElement): boolean {
  const old = new Set(entriesIn(base));
  return entriesIn(list).some((entry) => !old.has(entry));
}

/** A note or a thread is known by its cell, and a shape by its name. */
function entriesIn(list: XmlElement): string[] {
  return list
    .descendants()
    .flatMap(({ name, attributes }) => (name === "xdr:cNvPr" ? attributes.name : attributes.ref) ?? []);
}
