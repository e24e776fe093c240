// Comment threads. comments.xml holds the comments, and commentsExtended.xml says which is a reply to which.
import { type Conflicts, DELETED } from "../../../align/conflicts.ts";
import { type Entity, soleKeeperOf } from "../../../align/entities.ts";
import { mapSides, mapThree, otherSide, type Three } from "../../../align/three.ts";
import type { DefinitionList } from "../../../flow/merge/definitions.ts";
import type { Package } from "../../../flow/package.ts";
import { type PackageEditor, revised } from "../../../flow/package-editor.ts";
import { groupBy } from "../../../support/collections.ts";
import { appending, attributeEdits, insertion, newElement, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { collectionPart } from "../../opc/merge/collections.ts";
import { Inventory } from "./inventory.ts";

const ANCHORS = ["w:commentRangeStart", "w:commentRangeEnd", "w:commentReference"];
const PARAGRAPH_IDS = ["w14:paraId", "w15:paraId", "w15:paraIdParent", "w16cid:paraId"];

export function listIn(pack: Package, kind: string): XmlElement | undefined {
  return pack.optionalXml(collectionPart(pack, kind));
}

/** Word ties a reply to its comment by the ids of their last paragraphs. */
function threadIdOf(comment: XmlElement | undefined): string | undefined {
  return comment?.descendants("w:p").at(-1)?.attributes["w14:paraId"];
}

/** LibreOffice counts these ids up, so two sides' new comments can get the same. Theirs then get others. */
export function withDistinctThreadIds(packs: Three<Package>): Three<Package> {
  const comments = mapThree(
    packs,
    (pack) =>
      new Map(
        listIn(pack, "comments")
          ?.elements()
          .map((comment) => [threadIdOf(comment), comment]),
      ),
  );
  const fresh = new Map<string | undefined, string>();
  let next = 0x7000_0000;
  for (const [id, comment] of comments.theirs) {
    const namesake = comments.ours.get(id);
    const collides = id && namesake && !comments.base.has(id) && namesake.text !== comment.text;
    if (!collides) continue;
    const spelled = (): string => next.toString(16).toUpperCase();
    do next++;
    while (comments.ours.has(spelled()) || comments.theirs.has(spelled()));
    fresh.set(id, spelled());
  }
  if (fresh.size === 0) return packs;
  const theirs = revised(packs.theirs, (editor) => {
    for (const kind of ["comments", "commentsExtended", "commentsIds"]) {
      for (const element of listIn(editor.pack, kind)?.descendants() ?? []) {
        const names = PARAGRAPH_IDS.filter((name) => fresh.has(element.attributes[name]));
        for (const name of names)
          editor.edit(element, attributeEdits(element, { [name]: fresh.get(element.attributes[name]) }));
      }
    }
  });
  return { ...packs, theirs };
}

/** A reply to a comment that the other side deleted is a conflict. The thread stays or goes as a whole. */
export function withWholeThreads(
  merged: Package,
  comments: DefinitionList,
  packs: Three<Package>,
  conflicts: Conflicts,
): Package {
  const deleted = comments.entities.filter((entity) => soleKeeperOf(entity));
  if (deleted.length === 0) return merged;
  const anchors = groupBy(new Inventory(merged).shown(...ANCHORS), ({ attributes }) => attributes["w:id"]);
  const anchorsOf = (entity: Entity<XmlElement>): XmlElement[] =>
    anchors.get(comments.resultId(entity)) ?? [];
  const links = mapSides(
    (side) =>
      new Map(
        listIn(packs[side], "commentsExtended")
          ?.elements()
          .map((link) => [link.attributes["w15:paraId"], link]),
      ),
  );
  const repliesTo = mapSides((side) =>
    groupBy(
      comments.entities,
      (entity) => links[side].get(threadIdOf(entity[side]))?.attributes["w15:paraIdParent"],
    ),
  );
  const restored: XmlElement[] = [];
  return revised(merged, (editor) => {
    for (const parent of deleted) {
      const keeper = parent.ours ? "ours" : "theirs";
      const thread = repliesTo[keeper].get(threadIdOf(parent[keeper]) ?? "") ?? [];
      const added = thread.filter((reply) => !reply.base && anchorsOf(reply).length > 0);
      if (!added[0]) continue;
      const replied = `(replied "${added.map((reply) => reply[keeper]?.text).join(" ¶ ")}")`;
      // A comment that still has its anchors is in a conflict of the text already.
      const winner = anchorsOf(parent).length
        ? keeper
        : conflicts.raise({
            place: `the comment "${parent[keeper]?.text}"`,
            ...mapSides((side) => (side === keeper ? replied : DELETED)),
            isMarked: false,
            outcome: "the comment and its replies stay",
          });
      if (winner === otherSide(keeper)) {
        for (const anchor of added.flatMap(anchorsOf)) editor.edit(anchor, removal(anchor));
        continue;
      }
      for (const entity of [parent, ...thread.filter(({ base }) => base)]) {
        if (anchorsOf(entity).length === 0)
          anchorBefore(editor, anchorsOf(added[0]), comments.resultId(entity));
        restored.push(...[links[keeper].get(threadIdOf(entity[keeper])) ?? []].flat());
      }
    }
    restoreLinks(editor, restored);
  });
}

function anchorBefore(editor: PackageEditor, models: readonly XmlElement[], id: string): void {
  for (const model of models) {
    const anchor = newElement(model, model.name, { "w:id": id });
    const run = model.parent?.name === "w:r" ? model.parent : undefined;
    editor.edit(
      model,
      run ? insertion(run.start, newElement(run, "w:r", {}, anchor)) : insertion(model.start, anchor),
    );
  }
}

function restoreLinks(editor: PackageEditor, links: readonly XmlElement[]): void {
  const root = listIn(editor.pack, "commentsExtended");
  const present = new Set(root?.elements().map(({ attributes }) => attributes["w15:paraId"]));
  const missing = links.filter(({ attributes }) => !present.has(attributes["w15:paraId"]));
  if (!root || missing.length === 0) return;
  editor.edit(
    root,
    appending(root, missing.map(({ name, attributes }) => newElement(root, name, attributes)).join("")),
  );
}
