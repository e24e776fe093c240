import { posix } from "node:path";
import { otherSide, SIDES, type Side } from "../align/three.ts";
import type { PartVersions } from "../formats/common/part-versions.ts";
import { CONTENT_TYPES } from "../formats/opc/relationships.ts";
import { UserError } from "../support/errors.ts";

/** Titles, authors and macros, on which no other part depends. */
const STANDS_ALONE = /^(docProps\/|metadata\/|meta\.xml$|documentinfo\.xml$)|vbaProject\.bin$/i;

/** Throws where edits to different parts, each sound on its own side, could be wrong together. */
export function assertIndependent(versions: PartVersions, names: readonly string[]): void {
  const candidates = names.filter((name) => !STANDS_ALONE.test(name));
  const changedBy = (side: Side): string[] => candidates.filter((name) => versions.isChanged(name, side));
  for (const side of SIDES) {
    const other = otherSide(side);
    const otherEdits = changedBy(other).filter((name) => {
      const { ours, theirs } = versions.keysOf(name);
      return ours !== theirs;
    });
    if (otherEdits.length === 0) continue;

    const shared = changedBy(side).find((name) => versions.kind.sharedParts?.test(name));
    if (shared !== undefined) {
      throw new UserError(
        otherEdits.includes(shared)
          ? `both sides changed ${shared}, on which other parts depend`
          : `${side} changed ${shared} and ${other} changed ${otherEdits[0]}, which depends on it`,
      );
    }
    const { ours } = versions.packs;
    if (!ours.part("mimetype") && !ours.part(CONTENT_TYPES)) continue;
    for (const gone of changedBy(side).filter((name) => !versions.partsNamed(name)[side])) {
      const user = otherEdits.find((name) => mentions(versions, name, other, gone));
      if (user) throw new UserError(`${side} deleted ${gone}, which ${user} needs in ${other}`);
    }
  }
}

function mentions(versions: PartVersions, name: string, side: Side, target: string): boolean {
  const data = versions.partsNamed(name)[side]?.data;
  const file = posix.basename(target);
  return [file, encodeURI(file)].some((spelling) => data?.includes(spelling));
}
