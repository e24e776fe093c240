// Parts that hold a list, such as the comments. An application leaves one out until there is a first entry.
import { mapThree, type Three } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { applyEdits, newContent } from "../../../xml/edits.ts";
import { encodeXml } from "../../../xml/encoding.ts";
import { mainPartOf } from "../recognise.ts";
import { graphOf, PACKAGE_ROOT } from "../relationships.ts";
import { removeParts } from "../remove-parts.ts";
import { Additions } from "./additions.ts";

/** Lists that a package has only while they hold something. The properties hang from the root. */
export const PROPERTY_KINDS = ["coreProperties", "extendedProperties", "customProperties"];

function ownerOf(pack: Package, kind: string): string {
  return PROPERTY_KINDS.includes(kind) ? PACKAGE_ROOT : mainPartOf(pack);
}

export function collectionPart(pack: Package, kind: string): string | undefined {
  return graphOf(pack).targets(ownerOf(pack, kind), kind)[0];
}

/** Gives each version an empty list where another has one, so that both sides can add the first comment. */
export function withAllCollections(packs: Three<Package>, kinds: readonly string[]): Three<Package> {
  return mapThree(packs, (pack) =>
    revised(pack, (editor) => {
      const additions = new Additions(editor);
      for (const kind of kinds.filter((candidate) => collectionPart(pack, candidate) === undefined)) {
        const donor = [packs.theirs, packs.ours, packs.base].find(
          (other) => collectionPart(other, kind) !== undefined,
        );
        if (!donor) continue;
        const root = donor.xml(collectionPart(donor, kind) ?? "");
        const link = graphOf(donor)
          .from(ownerOf(donor, kind))
          .find(({ target }) => target === root.source.name);
        const target = additions.reservePart(root.source.name, graphOf(donor).contentType(root.source.name));
        editor.put(target, encodeXml(root.source, applyEdits(root.source.text, [newContent(root, "")])));
        additions.link(ownerOf(pack, kind), {
          id: link?.id ?? "rId1",
          type: link?.element.attributes.Type ?? "",
          target,
          isExternal: false,
        });
      }
      additions.commit();
    }),
  );
}

/** Takes out again the lists that ended up empty, unless both sides had them. */
export function withoutEmptyCollections(
  merged: Package,
  packs: Three<Package>,
  kinds: readonly string[],
): Package {
  const lacking = kinds.filter((kind) =>
    [packs.ours, packs.theirs].some((pack) => collectionPart(pack, kind) === undefined),
  );
  const names = lacking.flatMap((kind) => collectionPart(merged, kind) ?? []);
  return revised(merged, (editor) =>
    removeParts(
      editor,
      names.filter((name) => merged.xml(name).elements().length === 0),
    ),
  );
}
