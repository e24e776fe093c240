import type { PackageEditor } from "../../flow/package-editor.ts";
import { listsAttribute } from "../../flow/vocabulary.ts";
import { attributeEdits, type Edit, removal } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";

/** Elements that only wrap an extension, and that go when it does. */
const WRAPPERS = new Set(["ext", "extLst", "Choice", "AlternateContent"]);

/** Removes from a part the elements and attributes that `noise` lists. */
export function dropNoise(editor: PackageEditor, name: string, noise: ReadonlySet<string>): void {
  const edits: Edit[] = [];
  // A first sieve that spares most attributes the slower question about their element.
  const suspects = new Set(Array.from(noise, (entry) => entry.slice(entry.indexOf("@") + 1)));
  // These hold wrappers only.
  const [lostChild, keptChild] = [new Set<XmlElement>(), new Set<XmlElement>()];

  function close(element: XmlElement): boolean {
    const { parent } = element;
    const isEmptied = lostChild.has(element) && !keptChild.has(element);
    const isNoise = isEmptied || noise.has(element.name);
    if (parent && WRAPPERS.has(parent.localName)) (isNoise ? lostChild : keptChild).add(parent);
    if (isNoise) {
      edits.push(removal(element));
    } else {
      const dropped = Object.keys(element.attributes).filter(
        (attribute) => suspects.has(attribute) && listsAttribute(noise, element.name, attribute),
      );
      if (dropped.length)
        edits.push(...attributeEdits(element, Object.fromEntries(dropped.map((key) => [key, undefined]))));
    }
    return true;
  }

  const root = editor.pack.stream(name, close);
  close(root);
  editor.edit(root, edits);
}
