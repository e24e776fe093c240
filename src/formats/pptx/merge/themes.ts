import type { Package } from "../../../flow/package.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { groupBy } from "../../../support/collections.ts";
import { removal } from "../../../xml/edits.ts";
import { Additions } from "../../opc/merge/additions.ts";
import { graphOf, type Relationship, relationshipsPartOf } from "../../opc/relationships.ts";
import { designEntries } from "./designs.ts";

/** The links of listed masters to a theme that an earlier one has too. PowerPoint wants a theme for each. */
export function sharedThemes(pack: Package): Relationship[] {
  const graph = graphOf(pack);
  const links = designEntries(pack)
    .filter(({ name }) => name === "p:sldMasterId")
    .flatMap(({ source, attributes }) => graph.find(source.name, attributes["r:id"])?.target ?? [])
    .flatMap((master) => graph.from(master).filter(({ kind }) => kind === "theme"));
  return [...groupBy(links, ({ target }) => target).values()].flatMap((users) => users.slice(1));
}

export function copySharedThemes(editor: PackageEditor): void {
  const { pack } = editor;
  const additions = new Additions(editor);
  for (const { owner, id, target, element } of sharedThemes(pack)) {
    const [theme, links] = [pack.part(target), pack.part(relationshipsPartOf(target))];
    if (!theme) continue;
    const copy = additions.reservePart(target, graphOf(pack).contentType(target));
    editor.put(copy, theme.data);
    if (links) editor.put(relationshipsPartOf(copy), links.data);
    editor.edit(element, removal(element));
    additions.link(owner, { id, type: element.attributes.Type ?? "", target: copy, isExternal: false });
  }
  additions.commit();
}
