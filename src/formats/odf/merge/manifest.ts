// ODF wants a `manifest:file-entry` for every part but `mimetype` and those in META-INF.
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { appending, newElement, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { MANIFEST } from "../recognise.ts";

export function pathOf({ attributes }: XmlElement): string {
  return attributes["manifest:full-path"] ?? "";
}

/** Lists the parts that came from theirs, and no longer those that left. `origins` maps theirs' names to the new ones. */
export function withUpdatedManifest(
  merged: Package,
  ours: Package,
  theirs: Package,
  origins: ReadonlyMap<string, string>,
): Package {
  const root = merged.optionalXml(MANIFEST);
  if (!root) return merged;
  const holds = (pack: Package, path: string): boolean =>
    path.endsWith("/")
      ? pack.archive.parts.some(({ name }) => name.startsWith(path))
      : pack.part(path) !== undefined;
  const newNames = new Map(origins);
  for (const [from, to] of origins) newNames.set(from.replace(/[^/]*$/, ""), to.replace(/[^/]*$/, ""));

  const listed = new Set(root.elements().map(pathOf));
  const added = (theirs.optionalXml(MANIFEST)?.elements() ?? []).map((entry) => {
    const path = newNames.get(pathOf(entry));
    if (!path || listed.has(path) || !holds(merged, path)) return "";
    listed.add(path);
    return newElement(root, "manifest:file-entry", { ...entry.attributes, "manifest:full-path": path });
  });
  const stale = root
    .elements()
    .filter((entry) => holds(ours, pathOf(entry)) && !holds(merged, pathOf(entry)));
  return revised(merged, (editor) =>
    editor.edit(root, [
      ...stale.map(removal),
      ...(added.some(Boolean) ? [appending(root, added.join(""))] : []),
    ]),
  );
}
