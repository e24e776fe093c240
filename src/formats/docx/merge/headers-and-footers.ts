import type { Identification, MatchKey } from "../../../align/entities.ts";
import { mapThree, type Three } from "../../../align/three.ts";
import type { OfficeMeaning } from "../../opc/meaning.ts";
import { mainPartOf } from "../../opc/recognise.ts";

/** Where a header or a footer is first used. */
interface Place {
  /** "default", "first" or "even". */
  readonly type: string;
  readonly section: number;
  readonly sectionCount: number;
  /** The first words of the section. */
  readonly opening: string;
}

/** Pairs headers or footers by section and type, since Word renumbers their parts and many are alike. */
export function headerOrFooterIdentification(
  kind: string,
  keyOf: MatchKey<string>,
  meanings: Three<OfficeMeaning>,
): Identification<string> | undefined {
  if (kind !== "header" && kind !== "footer") return undefined;
  const places = mapThree(meanings, (meaning) => placesOf(`w:${kind}Reference`, meaning));
  const typeAnd =
    (matchKeyOf: (place: Place) => unknown, more?: MatchKey<string>): MatchKey<string> =>
    (name, version) => {
      const place = places[version].get(name);
      return `${place ? `${place.type} ${matchKeyOf(place)}` : name} ${more?.(name, version)}`;
    };
  const textOf: MatchKey<string> = (name, version) => {
    const root = meanings[version].pack.optionalXml(name);
    return root && meanings[version].textOf(root);
  };
  return {
    passes: [
      typeAnd(({ opening }) => opening, keyOf),
      typeAnd(({ opening }) => opening),
      typeAnd(({ section, sectionCount }) => `${section} of ${sectionCount}`),
      typeAnd(() => "", keyOf),
      { similar: textOf },
      typeAnd(({ section }) => section),
    ],
    added: typeAnd(() => "", keyOf),
  };
}

function placesOf(referenceName: string, meaning: OfficeMeaning): Map<string, Place> {
  const root = meaning.pack.xml(mainPartOf(meaning.pack));
  const sections = root.descendants("w:sectPr").filter(({ parent }) => parent?.name !== "w:sectPrChange");
  const blocks = root.child("w:body")?.elements() ?? [];
  const places = new Map<string, Place>();
  sections.forEach((properties, section) => {
    const from = sections[section - 1]?.end ?? 0;
    const opening = blocks.find((block) => block.start >= from && block.text.trim())?.text.slice(0, 80) ?? "";
    for (const reference of properties.elements(referenceName)) {
      const name = meaning.graph.find(root.source.name, reference.attributes["r:id"])?.target;
      const type = reference.attributes["w:type"] ?? "default";
      if (name && !places.has(name))
        places.set(name, { type, section, sectionCount: sections.length, opening });
    }
  });
  return places;
}
