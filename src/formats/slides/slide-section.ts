import { joinDetails } from "../../flow/details.ts";
import type { Block, Details, Section } from "../../flow/outline.ts";
import { digestIfAny } from "../../support/digest.ts";

/** A slide with its title first, wherever that lies among the shapes. `key` and `details` stand for its own settings. */
export function slideSection(
  blocks: readonly Block[],
  key: string,
  details: () => Details,
  name: string | undefined,
  isHidden: boolean,
): Section {
  const heading = blocks.find(({ kind }) => kind === "heading");
  const label = isHidden ? "Slide (hidden)" : "Slide";
  if (!heading) return { kind: "slide", title: label, name, digest: digestIfAny(key), blocks, details };
  const start = blocks.indexOf(heading);
  let end = start + 1;
  while (blocks[end]?.level) end++;
  const [behind, title, inFront] = [blocks.slice(0, start), blocks.slice(start, end), blocks.slice(end)];
  const layer = behind.filter(({ level }) => !level).length;
  return {
    kind: "slide",
    title: `${label}: ${heading.text}`,
    name,
    digest: digestIfAny(key + layer),
    details: () => joinDetails(details(), { settings: { "shapes behind the title": String(layer) } }),
    blocks: [...title, ...behind, ...inFront],
  };
}
