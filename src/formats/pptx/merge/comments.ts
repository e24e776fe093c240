// PowerPoint has two kinds of comment. The older, `p:cm`, is known by its author's number and its own; the newer,
// `p188:cm`, by a GUID.
import { isComplete, mapThree, type Three } from "../../../align/three.ts";
import { DefinitionList } from "../../../flow/merge/definitions.ts";
import type { Package } from "../../../flow/package.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { attributeEdits } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { collectionPart } from "../../opc/merge/collections.ts";
import { graphOf } from "../../opc/relationships.ts";
import { slidesOf } from "./deck.ts";

const AUTHORS = { entry: "p:cmAuthor", id: "id", citedBy: ["p:cm@authorId", "p15:parentCm@authorId"] };

function authorsOf(pack: Package): XmlElement | undefined {
  return pack.optionalXml(collectionPart(pack, "commentAuthors"));
}

/** The authors of the older kind of comments, whom each version numbers from 0. */
export function openAuthors(packs: Three<Package>): DefinitionList | undefined {
  const lists = mapThree(packs, authorsOf);
  const nameOf = ({ attributes }: XmlElement): string => attributes.name ?? "";
  return isComplete(lists)
    ? new DefinitionList(AUTHORS, lists, { passes: [nameOf], added: nameOf }, nameOf)
    : undefined;
}

/** Makes each comment's number unique among its author's, and has newer comments name the slide that they are on. */
export function renumberComments(editor: PackageEditor): void {
  const { pack } = editor;
  const lists = slidesOf(pack).flatMap(({ id, part }) =>
    graphOf(pack)
      .targets(part, "comments")
      .map((name) => ({ id, root: pack.xml(name) })),
  );
  const highest = new Map<string | undefined, number>();
  for (const { attributes } of lists.flatMap(({ root }) => root.elements("p:cm")))
    highest.set(
      attributes.authorId,
      Math.max(highest.get(attributes.authorId) ?? 0, Number(attributes.idx) || 0),
    );

  const seen = new Set<string>();
  for (const { id, root } of lists) {
    const renumbered = new Map<string, string>();
    for (const element of root.descendants()) {
      const { authorId, idx, sldId } = element.attributes;
      if (element.localName === "sldMk" && sldId) editor.edit(root, attributeEdits(element, { sldId: id }));
      if (idx === undefined) continue;
      const key = `${authorId} ${idx}`;
      if (element.name === "p:cm" && seen.has(key)) {
        highest.set(authorId, (highest.get(authorId) ?? 0) + 1);
        renumbered.set(key, String(highest.get(authorId)));
      }
      if (element.name === "p:cm") seen.add(key);
      editor.edit(root, attributeEdits(element, { idx: renumbered.get(key) ?? idx }));
    }
  }
  for (const author of authorsOf(pack)?.elements() ?? []) {
    const last = highest.get(author.attributes.id) ?? 0;
    if (last > Number(author.attributes.lastIdx))
      editor.edit(author, attributeEdits(author, { lastIdx: String(last) }));
  }
}
