import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { type PackageEditor, revised } from "../../../flow/package-editor.ts";
import { appending, attributeEdits, newElement } from "../../../xml/edits.ts";
import { escapeAttribute, escapeText } from "../../../xml/escape.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { Additions } from "../../opc/merge/additions.ts";
import { collectionPart } from "../../opc/merge/collections.ts";
import { mainPartOf } from "../../opc/recognise.ts";
import { graphOf, PACKAGE_ROOT } from "../../opc/relationships.ts";

const CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.comments+xml";

/** Comments that say what a conflict's marks do not. Only those whose marks end up in the document are written. */
export class Explanations {
  /** By the id that stands in until the ids of the document's own comments are known. */
  readonly #texts = new Map<string, string>();

  /** The run that anchors a new comment. Undefined where Word allows none, as in a header or a text box. */
  anchor(text: string, context: XmlElement): string | undefined {
    const isInBox = context.name === "w:txbxContent" || context.ancestor("w:txbxContent");
    if (context.root.name !== "w:document" || isInBox) return undefined;
    const id = `explanation ${this.#texts.size}`;
    this.#texts.set(id, text);
    return newElement(context, "w:r", {}, newElement(context, "w:commentReference", { "w:id": id }));
  }

  writtenInto(merged: Package): Package {
    if (this.#texts.size === 0) return merged;
    const anchors = merged
      .xml(mainPartOf(merged))
      .descendants("w:commentReference")
      .filter(({ attributes }) => this.#texts.has(attributes["w:id"] ?? ""));
    if (anchors.length === 0) return merged;
    const pack = collectionPart(merged, "comments") ? merged : revised(merged, addCommentsPart);
    const root = pack.xml(collectionPart(pack, "comments") ?? "");
    const fresh = new FreshIds(root.elements().map(({ attributes }) => attributes["w:id"] ?? ""));
    return revised(pack, (editor) => {
      const comments = anchors.map((anchor) => {
        const id = { "w:id": fresh.like("1") };
        editor.edit(anchor, attributeEdits(anchor, id));
        const text = escapeText(this.#texts.get(anchor.attributes["w:id"] ?? "") ?? "");
        const content = ["w:t", "w:r", "w:p"].reduce(
          (inner, name) => newElement(root, name, {}, inner),
          text,
        );
        return newElement(root, "w:comment", { ...id, "w:author": "zipdoc" }, content);
      });
      editor.edit(root, appending(root, comments.join("")));
    });
  }
}

/** Strict and Transitional documents differ in their namespaces, so these are taken from the main part. */
function addCommentsPart(editor: PackageEditor): void {
  const main = mainPartOf(editor.pack);
  const { namespaces, source } = editor.pack.xml(main);
  const namespace = [...namespaces.values()].find((uri) => source.prefixOf?.(uri) === "w") ?? "";
  const mainLink = graphOf(editor.pack)
    .from(PACKAGE_ROOT)
    .find(({ target }) => target === main);
  const type = (mainLink?.element.attributes.Type ?? "").replace(/\w+$/, "comments");
  const additions = new Additions(editor);
  const target = additions.reservePart(main.replace(/[^/]+$/, "comments.xml"), CONTENT_TYPE);
  editor.put(
    target,
    `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n<w:comments xmlns:w="${escapeAttribute(namespace)}"/>`,
  );
  additions.link(main, { id: "rId1", type, target, isExternal: false });
  additions.commit();
}
