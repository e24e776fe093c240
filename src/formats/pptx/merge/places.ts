import type { OfficeMeaning } from "../../opc/meaning.ts";
import { mainPartOf } from "../../opc/recognise.ts";
import { placeOfSlide } from "../../slides/merge/conflicts.ts";
import { slidesOf } from "./deck.ts";
import { titleOf } from "./pairing.ts";

const NAMES = new Map([
  ["p:sldMaster", "the slide master"],
  ["p:notesMaster", "the notes master"],
  ["p:handoutMaster", "the handout master"],
  ["a:theme", "the theme"],
]);

/** What a user calls the slide, layout or master that a part is, or belongs to. */
export function placeOfPart(name: string, meaning: OfficeMeaning): string | undefined {
  const { pack, graph } = meaning;
  const slides = slidesOf(pack);
  const index = slides.findIndex(
    ({ part }) =>
      part === name || ["notesSlide", "comments"].some((kind) => graph.targets(part, kind).includes(name)),
  );
  if (slides[index]) return placeOfSlide(index + 1, titleOf(slides[index].part, meaning));
  if (name === mainPartOf(pack)) return "the presentation's settings";
  const root = pack.xml(name);
  if (root.name === "p:sldLayout") return `the layout "${root.child("p:cSld")?.attributes.name ?? ""}"`;
  return NAMES.get(root.name);
}
