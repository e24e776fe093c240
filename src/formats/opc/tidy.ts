// The tidy rules that all Office formats share. The way in is `tidyOffice`.
import type { Package } from "../../flow/package.ts";
import { type PackageEditor, revised } from "../../flow/package-editor.ts";
import { type Vocabulary, words } from "../../flow/vocabulary.ts";
import { removal } from "../../xml/edits.ts";
import { dropNoise } from "../tidy/drop-noise.ts";
import { indentPart } from "../tidy/indent.ts";
import { sortChildren, withSortedParts } from "../tidy/order.ts";
import type { TidyRules } from "../tidy/rules.ts";
import { withEachXmlPart } from "../tidy/xml-parts.ts";
import { CONTENT_TYPES, graphOf, PACKAGE_ROOT, relationshipsPartOf } from "./relationships.ts";
import { removeParts } from "./remove-parts.ts";

const NOISE_KINDS = words("thumbnail viewProps revisionInfo changesInfo");
/** The application's name and version stay, since readers choose their defaults by them. */
const SAVE_PROPERTIES = new Set(
  words(`
    dcterms:modified cp:lastModifiedBy cp:lastPrinted cp:revision
    ep:TotalTime ep:Pages ep:Words ep:Characters ep:CharactersWithSpaces ep:Lines ep:Paragraphs
    ep:Slides ep:Notes ep:HiddenSlides ep:MMClips ep:HeadingPairs ep:TitlesOfParts`),
);
/** A cell reads best on one line. */
const WHOLE = new Set(["c"]);

export interface OfficeTidyOptions {
  /** Whether the content shows the date, author or count of saves, which therefore have to stay. */
  readonly showsSaveProperties?: boolean;
  /** The format's own part of the `noise` rule, for when the listed noise is gone. */
  readonly dropMoreNoise?: (pack: Package) => Package;
}

/** The `noise` and `indent` rules for any Office package. */
export function tidyOffice(
  original: Package,
  rules: TidyRules,
  vocabulary: Vocabulary,
  options: OfficeTidyOptions = {},
): Package {
  let pack = original;
  if (rules.has("noise")) {
    pack = revised(pack, (editor) => {
      removeNoiseParts(editor);
      if (!options.showsSaveProperties) removeSaveProperties(editor);
    });
    if (vocabulary.noise.size)
      pack = withEachXmlPart(pack, (editor, name) => dropNoise(editor, name, vocabulary.noise));
    pack = withEachXmlPart(options.dropMoreNoise?.(pack) ?? pack, sortIndex);
    pack = withSortedParts(pack, [CONTENT_TYPES, relationshipsPartOf(PACKAGE_ROOT)]);
  }
  return rules.has("indent")
    ? withEachXmlPart(pack, (editor, name) => indentPart(editor, name, WHOLE))
    : pack;
}

function removeNoiseParts(editor: PackageEditor): void {
  const graph = graphOf(editor.pack);
  const owners = [PACKAGE_ROOT, graph.mainPart ?? PACKAGE_ROOT];
  const isShared = (name: string): boolean =>
    editor.pack.parts.some((owner) =>
      graph.from(owner.name).some(({ kind, target }) => target === name && !NOISE_KINDS.includes(kind)),
    );
  const names = owners.flatMap((owner) => NOISE_KINDS.flatMap((kind) => graph.targets(owner, kind)));
  removeParts(
    editor,
    names.filter((name) => !isShared(name)),
  );
}

function removeSaveProperties(editor: PackageEditor): void {
  const parts = ["coreProperties", "extendedProperties"].flatMap((kind) =>
    graphOf(editor.pack).targets(PACKAGE_ROOT, kind),
  );
  for (const property of parts.flatMap((name) => editor.pack.optionalXml(name)?.elements() ?? [])) {
    if (SAVE_PROPERTIES.has(property.name)) editor.edit(property, removal(property));
  }
}

function sortIndex(editor: PackageEditor, name: string): void {
  if (name !== CONTENT_TYPES && !name.endsWith(".rels")) return;
  sortChildren(
    editor,
    editor.pack.xml(name),
    ({ name, attributes: { Id = "", PartName, Extension } }) =>
      `${name} ${PartName ?? Extension ?? Id.padStart(20)}`,
  );
}
