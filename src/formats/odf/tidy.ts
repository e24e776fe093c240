// The tidy rules that all OpenDocument formats share. The way in is `tidyOdf`.
import type { Package } from "../../flow/package.ts";
import { type PackageEditor, revised } from "../../flow/package-editor.ts";
import { type Vocabulary, words } from "../../flow/vocabulary.ts";
import { attributeEdits, removal } from "../../xml/edits.ts";
import { dropNoise } from "../tidy/drop-noise.ts";
import { indentPart } from "../tidy/indent.ts";
import { sortChildren, withSortedParts } from "../tidy/order.ts";
import type { TidyRules } from "../tidy/rules.ts";
import { someXmlMatches, withEachXmlPart } from "../tidy/xml-parts.ts";
import { MANIFEST } from "./recognise.ts";
import { nameStylesByContent, numberIds } from "./stable-names.ts";
import { statesDefaultDirection, stylesIn, WRITING_MODE } from "./styles.ts";
import { NOISE_PARTS, ODF } from "./vocabulary.ts";

/** The generator stays, since readers choose their defaults by it. */
const SAVE_PROPERTIES = new Set(
  words(
    "dc:date dc:creator meta:editing-cycles meta:editing-duration meta:document-statistic meta:print-date meta:printed-by",
  ),
);
const SAVE_FIELDS =
  /<\w+:(modification-(date|time)|print-(date|time))\b|<text:(creator|editing-\w+|printed-by)\b/;
/** Where the window and the cursor were, and what printer the saver had. Other settings, such as frozen panes, are the user's. */
const VIEW_SETTING =
  /^(View(Area)?(Top|Left|Width|Height)|Visible(Area)?(Top|Left|Right|Bottom|Width|Height)|CursorPosition[XY]|SelectedPage|Printer(Name|Setup)|Rsid(Root)?)$/;

export function tidy(pack: Package, rules: TidyRules): Package {
  return tidyOdf(pack, rules, ODF);
}

/** The `noise` and `indent` rules for any OpenDocument package. */
export function tidyOdf(original: Package, rules: TidyRules, vocabulary: Vocabulary): Package {
  let pack = original;
  if (rules.has("noise")) {
    pack = withEachXmlPart(revised(pack, removeSaveTraces), (editor, name) =>
      dropNoise(editor, name, vocabulary.noise),
    );
    pack = revised(pack, renameStyles);
    pack = withSortedParts(revised(pack, normalizeIdsAndOrder), ["mimetype"]);
  }
  if (!rules.has("indent")) return pack;
  return withEachXmlPart(pack, (editor, name) => indentPart(editor, name, vocabulary.paragraphs));
}

function removeSaveTraces(editor: PackageEditor): void {
  const { pack } = editor;
  for (const { name } of pack.archive.parts) if (NOISE_PARTS.test(name)) editor.remove(name);
  const entries = pack.optionalXml(MANIFEST)?.elements() ?? [];
  const properties = someXmlMatches(pack, SAVE_FIELDS)
    ? []
    : (pack.optionalXml("meta.xml")?.descendants() ?? []);
  const settings = pack.optionalXml("settings.xml")?.descendants("config:config-item") ?? [];
  const traces = [
    ...entries.filter(({ attributes }) => NOISE_PARTS.test(attributes["manifest:full-path"] ?? "")),
    ...properties.filter(({ name }) => SAVE_PROPERTIES.has(name)),
    ...settings.filter(({ attributes }) => VIEW_SETTING.test(attributes["config:name"] ?? "")),
  ];
  for (const trace of traces) editor.edit(trace, removal(trace));
  for (const defaults of pack.optionalXml("styles.xml")?.descendants().filter(statesDefaultDirection) ?? []) {
    editor.edit(defaults, attributeEdits(defaults, { [WRITING_MODE]: undefined }));
  }
}

function renameStyles(editor: PackageEditor): void {
  const named = editor.pack.optionalXml("styles.xml")?.child("office:styles");
  nameStylesByContent(editor, "content.xml", new Set(named && stylesIn(named).keys()));
}

function normalizeIdsAndOrder(editor: PackageEditor): void {
  const { pack } = editor;
  sortChildren(
    editor,
    pack.optionalXml(MANIFEST),
    ({ attributes }) => attributes["manifest:full-path"] ?? "",
  );
  // Metadata and the lists of headers may point to ids from outside the content.
  const isCitedElsewhere = pack.parts.some(
    ({ name, data }) =>
      name !== "content.xml" &&
      /\.(rdf|xml)$/.test(name) &&
      /(#|continue-list=")list\d/.test(data.toString("latin1")),
  );
  if (!isCitedElsewhere && someXmlMatches(pack, /id="(list|ct)\d/))
    numberIds(editor, pack.xml("content.xml"));
}
