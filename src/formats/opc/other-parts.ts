import { joinDetails } from "../../flow/details.ts";
import { wordless } from "../../flow/named-settings.ts";
import type { Section } from "../../flow/outline.ts";
import { otherPartsSection, partDetails } from "../common/other-parts.ts";
import { isVbaProject } from "../vba/recognise.ts";
import type { OfficeMeaning } from "./meaning.ts";
import { officeNaming } from "./naming.ts";
import { CONTENT_TYPES, PACKAGE_ROOT } from "./relationships.ts";
import { NOISE_KINDS, propertyLabel } from "./vocabulary.ts";

/** A digest of each part that nothing else in the outline stands for. Call it last. */
export function otherParts(meaning: OfficeMeaning): Section {
  const { pack, graph, covered } = meaning;
  const owners = [PACKAGE_ROOT, graph.mainPart ?? PACKAGE_ROOT];
  const noise = owners.flatMap((owner) => graph.from(owner)).filter(({ kind }) => NOISE_KINDS.has(kind));
  // A diagram's drawing is a cache of its data.
  const caches = pack.parts.filter(({ name }) => graph.contentType(name).endsWith(".diagramDrawing+xml"));
  const skipped = new Set([
    CONTENT_TYPES,
    ...noise.map(({ target }) => target),
    ...caches.map(({ name }) => name),
  ]);
  const candidates = pack.parts.filter(
    (part) =>
      !covered.has(part.name) && !skipped.has(part.name) && !isStructural(part.name) && !isVbaProject(part),
  );
  // Keying one part covers those that it refers to, so all are keyed before any is listed.
  const keyed = candidates.map(({ name }) => ({ name, key: meaning.partKey(name) }));
  const listed = keyed.filter(({ name }) => !covered.has(name) || refersBack(meaning, name));
  return otherPartsSection(
    listed.map(({ name, key }) => ({
      label: meaning.labelOf(name),
      key,
      details: () =>
        joinDetails(partDetails(name, key, meaning, officeNaming(meaning)), {
          formats: { "linked parts": wordless(meaning.implicitLinksOf(name)) },
          key: meaning.implicitLinksOf(name),
        }),
    })),
  );
}

function isStructural(name: string): boolean {
  return /(^|\/)_rels\/[^/]*\.rels$|^\[trash\]\//i.test(name);
}

/** Two parts that cover only each other would otherwise both vanish. */
function refersBack({ graph }: OfficeMeaning, name: string): boolean {
  return graph.from(name).some(({ target }) => graph.from(target).some((link) => link.target === name));
}

const PROPERTY_KINDS = ["coreProperties", "extendedProperties", "customProperties"];

export function readProperties(meaning: OfficeMeaning): Record<string, string> {
  const parts = PROPERTY_KINDS.flatMap((kind) => meaning.graph.targets(PACKAGE_ROOT, kind));
  const elements = parts.flatMap((name) => meaning.open(name).elements());
  return Object.fromEntries(
    elements.flatMap((element) => {
      const label = propertyLabel(element);
      return label && element.text.trim() ? [[label, element.text.trim()]] : [];
    }),
  );
}
