import type { PackageEditor } from "../../flow/package-editor.ts";
import { removal } from "../../xml/edits.ts";
import { CONTENT_TYPES, graphOf, PACKAGE_ROOT, relationshipsPartOf } from "./relationships.ts";

/** Removes parts together with their relationships and content types. No XML may refer to them by id. */
export function removeParts(editor: PackageEditor, names: readonly string[]): void {
  if (names.length === 0) return;
  const { pack } = editor;
  const doomed = new Set(names);
  for (const name of doomed) {
    editor.remove(name);
    editor.remove(pack.part(relationshipsPartOf(name))?.name ?? name);
  }
  for (const owner of [PACKAGE_ROOT, ...pack.parts.map(({ name }) => name)]) {
    for (const { target, isExternal, element } of graphOf(pack).from(owner)) {
      if (!isExternal && doomed.has(target)) editor.edit(element, removal(element));
    }
  }
  for (const override of pack.optionalXml(CONTENT_TYPES)?.elements("Override") ?? []) {
    const name = override.attributes.PartName?.slice(1) ?? "";
    if (doomed.has(pack.part(name)?.name ?? name)) editor.edit(override, removal(override));
  }
}
