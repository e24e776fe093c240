// Threaded comments, each of which Excel repeats as a note for its older versions.
import { DELETED } from "../../../align/conflicts.ts";
import { mapThree, type Side, type Three, winnerOf } from "../../../align/three.ts";
import type { TreeMerge } from "../../../flow/merge/tree-merge.ts";
import { groupBy } from "../../../support/collections.ts";
import { edited, newContent } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { repeatsThread } from "../attachments.ts";
import { authorOf } from "../settings-meaning.ts";

type Comments = Three<readonly XmlElement[]>;

/**
 * A cell has one thread, and a reply needs its start. Where both sides changed a cell's comments and the threads do not
 * start alike, this leaves only the winner's.
 */
export function withOneThreadPerCell(comments: Comments, tree: TreeMerge): Comments {
  const byCell = mapThree(comments, (list) => groupBy(list, ({ attributes }) => attributes.ref));
  const winners = new Map<string | undefined, Side>();
  for (const cell of new Set([...byCell.ours.keys(), ...byCell.theirs.keys()])) {
    const threads = mapThree(byCell, (cells) => cells.get(cell) ?? []);
    const [ours, theirs] = [threads.ours[0], threads.theirs[0]];
    const keys = mapThree(tree.profile.meanings, (meaning, version) =>
      threads[version].map((comment) => meaning.keyOf(comment)).join(),
    );
    const start = ours ?? theirs;
    if (!start || ours?.attributes.id === theirs?.attributes.id || winnerOf(keys)) continue;
    const texts = mapThree(threads, (thread) => thread.map(({ text }) => text.trim()).join("; ") || DELETED);
    winners.set(cell, tree.decide(start, texts.ours, texts.theirs));
  }
  return mapThree(comments, (list, version) =>
    list.filter(({ attributes }) => (winners.get(attributes.ref) ?? version) === version),
  );
}

/** The text of the note that repeats a thread, with the replies that both sides added. Undefined for any other edit. */
export function mergeRepeatedThread(elements: Three<XmlElement>): string | undefined {
  const { name, parent } = elements.ours;
  if (name !== "text" || !parent || !repeatsThread(authorOf(parent))) return undefined;
  const { base, ours, theirs } = mapThree(elements, ({ text }) => text.trim());
  const holder = elements.ours.descendants("t").at(-1);
  if (!holder || !ours.startsWith(base) || !theirs.startsWith(base)) return undefined;
  return edited(elements.ours, [newContent(holder, escapeText(holder.text + theirs.slice(base.length)))]);
}
