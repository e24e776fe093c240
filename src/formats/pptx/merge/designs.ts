import type { Conflicts } from "../../../align/conflicts.ts";
import { SIDES, type Three } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { groupBy } from "../../../support/collections.ts";
import { appending, newElement, removal } from "../../../xml/edits.ts";
import { spell } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { Additions } from "../../opc/merge/additions.ts";
import { mainPartOf } from "../../opc/recognise.ts";
import { graphOf, type Relationship, relationshipsPartOf } from "../../opc/relationships.ts";
import { changesApplication } from "../applications.ts";
import { presentationOf, slidesOf } from "./deck.ts";

/** The least value of ST_SlideMasterId and of ST_SlideLayoutId. */
const FIRST_DESIGN_ID = 2 ** 31;

interface Design {
  readonly owner: string;
  readonly target: string;
  readonly kind: "slideLayout" | "slideMaster";
}

/** The layouts and masters that slides use, but that their master or the presentation does not list. */
export function unlistedDesigns(pack: Package): Design[] {
  const graph = graphOf(pack);
  const layouts = new Set(slidesOf(pack).flatMap(({ part }) => graph.targets(part, "slideLayout")));
  const masters = new Set([...layouts].flatMap((layout) => graph.targets(layout, "slideMaster")));
  const used = [
    ...[...layouts].flatMap((target) =>
      graph.targets(target, "slideMaster").map((owner): Design => ({ owner, target, kind: "slideLayout" })),
    ),
    ...[...masters].map((target): Design => ({ owner: mainPartOf(pack), target, kind: "slideMaster" })),
  ];
  return used.filter(
    (design) =>
      !listOf(pack, design)
        ?.elements()
        .some(({ attributes }) => graph.find(design.owner, attributes["r:id"])?.target === design.target),
  );
}

function listOf(pack: Package, { owner, kind }: Design): XmlElement | undefined {
  return pack.xml(owner).child(kind === "slideLayout" ? "p:sldLayoutIdLst" : "p:sldMasterIdLst");
}

/** A layout that one side deleted stays if the other side put a slide on it. */
export function relistDesigns(editor: PackageEditor, packs: Three<Package>, conflicts: Conflicts): void {
  const { pack } = editor;
  if (SIDES.some((side) => unlistedDesigns(packs[side]).length)) return;
  const additions = new Additions(editor);
  for (const [list, designs] of groupBy(unlistedDesigns(pack), (design) => listOf(pack, design))) {
    if (!list) continue;
    const entries = designs.map(({ owner, target, kind }) => {
      const name = pack.xml(target).child("p:cSld")?.attributes.name ?? target;
      // Impress drops the layouts by itself.
      if (!changesApplication(packs))
        conflicts.decide(
          `the ${kind === "slideLayout" ? "layout" : "master"} "${name}"`,
          "(deleted on one side)",
          "(in use on the other, so it stays)",
        );
      const links = graphOf(pack).from(owner);
      const type = `${list.namespaces.get(spell(list, "r:id", true).replace(/:id$/, ""))}/${kind}`;
      const id =
        links.find((link) => link.target === target)?.id ??
        additions.link(owner, { id: "rId1", type, target, isExternal: false });
      return newElement(list, list.name.replace(/Lst$/, ""), { id: String(FIRST_DESIGN_ID), "r:id": id });
    });
    editor.edit(list, appending(list, entries.join("")));
  }
  additions.commit();
}

/** The entries of all masters and layouts, which share one range of ids. */
export function designEntries(pack: Package): XmlElement[] {
  const masters = presentationOf(pack).descendants("p:sldMasterId");
  const parts = masters.map(
    ({ attributes }) => graphOf(pack).find(mainPartOf(pack), attributes["r:id"])?.target,
  );
  return [...masters, ...parts.flatMap((name) => pack.optionalXml(name)?.descendants("p:sldLayoutId") ?? [])];
}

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
