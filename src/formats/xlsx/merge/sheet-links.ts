// Ties a new part to its sheet.
import type { Package } from "../../../flow/package.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { newElement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { Additions } from "../../opc/merge/additions.ts";
import { graphOf, PACKAGE_ROOT } from "../../opc/relationships.ts";
import { inOrder } from "./schema.ts";

/** Returns the id of the relationship. */
export function linkToSheet(sheet: XmlElement, kind: string, target: string, additions: Additions): string {
  const type = `${relationshipsNamespace(additions.editor.pack)}/${kind}`;
  return additions.link(sheet.source.name, { id: "rId1", type, target, isExternal: false });
}

/** Adds the element by which a sheet cites a drawing's relationship. */
export function citeInSheet(sheet: XmlElement, name: string, id: string, editor: PackageEditor): void {
  const attributes = ` xmlns:r="${relationshipsNamespace(editor.pack)}" r:id="${id}"/>`;
  editor.edit(sheet, inOrder(sheet, name, newElement(sheet, name).replace("/>", attributes)));
}

/** Strict and Transitional workbooks differ in it. */
function relationshipsNamespace(pack: Package): string {
  const main = graphOf(pack)
    .from(PACKAGE_ROOT)
    .find(({ kind }) => kind === "officeDocument");
  return main?.element.attributes.Type?.replace(/\/officeDocument$/, "") ?? "";
}
