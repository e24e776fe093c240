// A zip that has no reader of its own, as a section for each part.
import type { Section } from "../../flow/outline.ts";
import { byCodeUnit } from "../../support/collections.ts";
import { digestIfAny } from "../../support/digest.ts";
import type { Archive, Part } from "../../zip/archive.ts";
import { jsonLines } from "./json-lines.ts";
import { partLines } from "./part-lines.ts";
import { sourceSection } from "./sections.ts";
import type { ZipKind } from "./zip-kinds.ts";

/** The parts worth showing, by name, since a save may change their order. */
export function listedParts({ parts }: Archive, { noiseParts }: ZipKind): Part[] {
  const sorted = parts.toSorted((left, right) => byCodeUnit(left.name, right.name));
  return sorted.filter(({ name, kind }, index) => {
    if (noiseParts?.test(name)) return false;
    // In an archive of files, an empty folder is content. In an application's own zip, none is.
    return kind !== "directory" || !(noiseParts || sorted[index + 1]?.name.startsWith(name));
  });
}

export function partSection({ name, data, kind, comment }: Part, { noiseElements }: ZipKind): Section {
  const omit = noiseElements?.find(([part]) => part.test(name))?.[1];
  const { lines: spelled, form } = partLines(data, { indent: true, omit, sortsAttributes: true });
  const lines = (/^\s*[{[]/.test(spelled[0] ?? "") && jsonLines(spelled.join("\n"))) || spelled;
  // An application's own zip has the modes of whichever system saved it.
  const showsKind = kind === "symlink" || (kind === "executable" && !noiseElements);
  const title = `Part: ${name}${showsKind ? ` (${kind})` : ""}`;
  return { ...sourceSection(title, lines, digestIfAny(Object.values(form).join() + comment)), name };
}
