// Links and custom shows refer to a page by its `draw:name`. Impress calls an unnamed page after its place, as in
// `page3`, so the names change whenever pages move.
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { attributeEdits } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";

const NUMBERED = /^page\d+$/;

export function nameOf(page: XmlElement | undefined): string | undefined {
  return page?.attributes["draw:name"];
}

/** The element that holds the pages. */
export function deckOf(root: XmlElement): XmlElement | undefined {
  return root.child("office:body")?.elements()[0];
}

export function pagesOf(root: XmlElement): XmlElement[] {
  return deckOf(root)?.elements("draw:page") ?? [];
}

/**
 * A value with each name of a page in it replaced, or undefined if the attribute holds none. Where `rename` has no
 * name, a custom show loses the page, and a link stays as it is.
 */
export function withPageNames(
  attribute: string,
  value: string,
  rename: (name: string) => string | undefined,
): string | undefined {
  if (attribute === "presentation:start-page") return rename(value) ?? value;
  if (attribute === "presentation:pages")
    return value
      .split(",")
      .flatMap((name) => rename(name) ?? [])
      .join();
  if (attribute !== "xlink:href" || !value.startsWith("#")) return undefined;
  // A link may call a numbered page what the user sees.
  const spelled = value.slice(1).replaceAll("%20", " ");
  const alias = spelled.replace(/^(Slide|Page) (?=\d+$)/, "page");
  const direct = rename(spelled);
  const name = direct ?? rename(alias);
  if (name === undefined || name === spelled || name === alias) return value;
  return `#${direct === undefined && NUMBERED.test(name) ? spelled.replace(/\d+$/, name.slice("page".length)) : name}`;
}

/** Numbers the unnamed pages by their place and makes the other names unique. Links know the pages as `knownAs`. */
export function renamePages(
  editor: PackageEditor,
  root: XmlElement,
  knownAs: readonly (string | undefined)[],
): void {
  const fresh = new FreshIds([]);
  const names = new Map<string | undefined, string>();
  pagesOf(root).forEach((page, index) => {
    const own = nameOf(page);
    if (own === undefined) return;
    const name = fresh.take(NUMBERED.test(own) ? `page${index + 1}` : own);
    names.set(knownAs[index], name);
    editor.edit(root, attributeEdits(page, { "draw:name": name }));
  });
  for (const element of deckOf(root)?.descendants() ?? []) {
    for (const [attribute, value] of Object.entries(element.attributes)) {
      const renamed = withPageNames(attribute, value, (name) => names.get(name));
      if (renamed !== undefined) editor.edit(root, attributeEdits(element, { [attribute]: renamed }));
    }
  }
}
