import { posix } from "node:path";
import { otherSide, SIDES, type Side } from "../align/three.ts";
import type { PartVersions } from "../formats/common/part-versions.ts";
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
    for (const gone of changedBy(side).filter((name) => !versions.partsNamed(name)[side])) {
      const user = otherEdits.find((name) => mentions(versions, name, other, gone));
      if (user) throw new UserError(`${side} deleted ${gone}, which ${user} needs in ${other}`);
    }
  }
}

function mentions(versions: PartVersions, name: string, side: Side, target: string): boolean {
  const data = versions.partsNamed(name)[side]?.data;
  // Power BI writes UTF-16.
  return spellingsOf(target).some((text) => data?.includes(text) || data?.includes(text, 0, "utf16le"));
}

function spellingsOf(path: string): string[] {
  const { base: file, name: stem, ext } = posix.parse(path);
  if (path.endsWith("/")) return [];
  // Sketch and Scratch name a part by a digest or an id, and cite it without its extension.
  if (/^[\da-f-]{32,}$/i.test(stem)) return [stem];
  // A bare word, such as "data", would be found in any text.
  return ext ? [file, encodeURI(file)] : [`/${file}`, `"${file}"`, `>${file}<`];
}
