import { attributeEdits, type Edit, removal } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Draft } from "../common/draft.ts";
import { listsAttribute } from "../common/vocabulary.ts";

/** Elements that only wrap an extension, and that go when it does. */
const WRAPPERS = new Set(["ext", "extLst", "Choice", "AlternateContent"]);

/** Removes from a part the elements and attributes that `noise` lists. */
export function dropNoise(draft: Draft, name: string, noise: ReadonlySet<string>): void {
  const edits: Edit[] = [];
  const [lostChild, keptChild] = [new Set<XmlElement>(), new Set<XmlElement>()];

  function close(element: XmlElement): boolean {
    const [lost, kept] = [lostChild.delete(element), keptChild.delete(element)];
    const isNoise = noise.has(element.name) || (lost && !kept && WRAPPERS.has(element.localName));
    if (element.parent) (isNoise ? lostChild : keptChild).add(element.parent);
    if (isNoise) {
      edits.push(removal(element));
    } else {
      const dropped = Object.keys(element.attributes).filter((attribute) =>
        listsAttribute(noise, element.name, attribute),
      );
      if (dropped.length)
        edits.push(...attributeEdits(element, Object.fromEntries(dropped.map((key) => [key, undefined]))));
    }
    return true;
  }

  const root = draft.pack.stream(name, close);
  close(root);
  draft.edit(root, edits);
}
