// The words for a conflict over a whole part.
import type { Side, Three } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import { describeVbaChanges } from "../../vba/changes.ts";
import type { PartEntity } from "./parts.ts";

export function placeOfPart(entity: PartEntity | undefined, name: string): string {
  return entity?.kind === "vbaProject" ? "the macros" : name;
}

/** What a side did to a part that is merged as a whole. */
export function describePart(entity: PartEntity | undefined, side: Side, packs: Three<Package>): string {
  const [before, after] = (["base", side] as const).map((version) => {
    const name = entity?.[version];
    return name === undefined ? undefined : packs[version].part(name)?.data;
  });
  const macros = entity?.kind === "vbaProject" && after && describeVbaChanges(before, after);
  return macros || `(${before ? "edited" : "added"}${after ? `, ${after.length} bytes` : ""})`;
}
