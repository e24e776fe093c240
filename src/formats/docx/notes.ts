import type { XmlElement } from "../../xml/tree.ts";
import type { PartGraph } from "../opc/relationships.ts";
import { indexBy } from "./styles.ts";

/** Each lies in a part of its own, and the text cites it by number. */
const NOTE_KINDS = ["footnote", "endnote", "comment"] as const;
export type NoteKind = (typeof NOTE_KINDS)[number];

export function noteKindCitedBy({ name }: XmlElement): NoteKind | undefined {
  return name.endsWith("Reference") ? NOTE_KINDS.find((kind) => name === `w:${kind}Reference`) : undefined;
}

export class WordNotes {
  readonly roots = new Map<NoteKind, XmlElement>();
  readonly #byId = new Map<NoteKind, ReadonlyMap<string, XmlElement>>();

  constructor(graph: PartGraph) {
    for (const kind of NOTE_KINDS) {
      const root = graph.companion(`${kind}s`);
      if (root) this.roots.set(kind, root);
      this.#byId.set(kind, indexBy(root, `w:${kind}`, "w:id"));
    }
  }

  find(kind: NoteKind, id: string | undefined): XmlElement | undefined {
    return this.#byId.get(kind)?.get(id ?? "");
  }
}
