import type { Package } from "../../flow/package.ts";
import type { PackageEditor } from "../../flow/package-editor.ts";
import { byCodeUnit } from "../../support/collections.ts";
import { replacement } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";

/** The parts named in `first`, then the others by name. */
export function withSortedParts(pack: Package, first: readonly string[]): Package {
  const rankOf = (name: string): number => (first.includes(name) ? first.indexOf(name) : first.length);
  return pack.withParts(
    pack.archive.parts.toSorted((a, b) => rankOf(a.name) - rankOf(b.name) || byCodeUnit(a.name, b.name)),
  );
}

/** Sorts a list whose order means nothing. */
export function sortChildren(
  editor: PackageEditor,
  list: XmlElement | undefined,
  keyOf: (child: XmlElement) => string,
): void {
  const places = list?.elements() ?? [];
  const sorted = places.toSorted((left, right) => byCodeUnit(keyOf(left), keyOf(right)));
  places.forEach((place, index) => {
    const child = sorted[index];
    if (child && child !== place) editor.edit(place, replacement(place, child.markup));
  });
}
