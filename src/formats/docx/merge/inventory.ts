import type { DefinitionKind } from "../../../flow/merge/definitions.ts";
import type { Package } from "../../../flow/package.ts";
import { cached, groupBy } from "../../../support/collections.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { collectionPart } from "../../opc/merge/collections.ts";
import { isInGlossary, storiesOf } from "../stories.ts";

const byRoot = new WeakMap<XmlElement, Map<string, XmlElement[]>>();

/** The elements of a document's text, styles and lists, by name. */
export class Inventory {
  readonly #indexes: Map<string, XmlElement[]>[];

  constructor(pack: Package) {
    const definitions = ["styles", "numbering", "settings"].flatMap(
      (kind) => pack.optionalXml(collectionPart(pack, kind)) ?? [],
    );
    const roots = [...storiesOf(pack).filter((root) => !isInGlossary(root)), ...definitions];
    this.#indexes = roots.map((root) =>
      cached(byRoot, root, () => groupBy(root.descendants(), ({ name }) => name)),
    );
  }

  named(...names: string[]): XmlElement[] {
    return this.#indexes.flatMap((index) => names.flatMap((name) => index.get(name) ?? []));
  }

  /** The same, without the second copy that a fallback holds. */
  shown(...names: string[]): XmlElement[] {
    return this.named(...names).filter((element) => !element.ancestor("mc:Fallback"));
  }

  /** The settings list the separators of notes under the name of a note, but those are not entries. */
  entries(name: string): XmlElement[] {
    return this.named(name).filter(({ parent, root }) => parent === root);
  }

  citedIds(
    { citedBy }: DefinitionKind,
    counts: (citer: XmlElement) => boolean = () => true,
  ): Set<string | undefined> {
    return new Set(
      citedBy.flatMap((citation) => {
        const [name = "", attribute = ""] = citation.split("@");
        return this.named(name)
          .filter(counts)
          .map(({ attributes }) => attributes[attribute]);
      }),
    );
  }
}
