// Which part of one version is which of another, since every save may number them afresh.
import type { Identification, MatchKey } from "../../../align/entities.ts";
import { mapThree, type Three } from "../../../align/three.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OfficeMeaning } from "../../opc/meaning.ts";
import { tabsOf } from "./book.ts";

const SHEET_KINDS = /^(worksheet|chartsheet|dialogsheet|xl(Intl)?Macrosheet)$/;
const HEADER_PICTURE = /id=["'][LCR][HF]/;

/** How to pair the parts of a kind. By now a sheet has one name in all versions. */
export function identificationOf(
  kind: string,
  meanings: Three<OfficeMeaning>,
): Identification<string> | undefined {
  const owners = mapThree(meanings, ({ pack, graph }) => {
    const held = tabsOf(pack).flatMap(({ name, part }) =>
      (part === undefined ? [] : [part, ...graph.targets(part, kind)]).map(
        (target) => [target, name] as const,
      ),
    );
    return new Map(held);
  });
  const sheetOf: MatchKey<string> = (name, version) => owners[version].get(name);
  if (SHEET_KINDS.test(kind)) return { passes: [sheetOf], added: sheetOf };
  if (kind === "vmlDrawing") {
    // A sheet has a second one for the pictures in its header and footer.
    const roleOf: MatchKey<string> = (name, version) =>
      `${sheetOf(name, version)} ${HEADER_PICTURE.test(String(meanings[version].pack.part(name)?.data))}`;
    return { passes: [roleOf], added: roleOf };
  }
  if (kind !== "table" && kind !== "pivotTable") return undefined;
  const onSheet =
    (matchKeyOf: (root: XmlElement) => string | undefined): MatchKey<string> =>
    (name, version) =>
      `${sheetOf(name, version)}!${matchKeyOf(meanings[version].pack.xml(name))}`;
  const byName = onSheet(({ attributes }) => attributes.name);
  const byCorner = onSheet((root) => (root.child("location") ?? root).attributes.ref?.split(":")[0]);
  return { passes: [byName, byCorner], added: byName };
}
