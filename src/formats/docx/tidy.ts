// Word's own part of the `noise` rule.
import type { Package } from "../../flow/package.ts";
import { type PackageEditor, revised } from "../../flow/package-editor.ts";
import { asciiOf } from "../../support/ascii.ts";
import { cached } from "../../support/collections.ts";
import { attributeEdits, removal } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { joinRuns } from "../opc/join-runs.ts";
import { tidyOffice } from "../opc/tidy.ts";
import type { TidyRules } from "../tidy/rules.ts";
import { someXmlMatches } from "../tidy/xml-parts.ts";
import { lastEditMarks } from "./meaning.ts";
import { storiesOf } from "./stories.ts";
import { WORD } from "./vocabulary.ts";

const SAVE_FIELDS =
  /\b(SAVEDATE|LASTSAVEDBY|REVNUM|EDITTIME|PRINTDATE|NUMWORDS|NUMCHARS|LastSaved\w+|RevisionNumber)\b/;
/** Far above the numbers that Word gives to comments and tracked changes, which must not be used twice. */
const FIRST_BOOKMARK_ID = 100_000;

export function tidy(pack: Package, rules: TidyRules): Package {
  const showsSaveProperties = rules.has("noise") && someXmlMatches(pack, SAVE_FIELDS);
  return tidyOffice(pack, rules, WORD, { showsSaveProperties, dropMoreNoise });
}

function dropMoreNoise(pack: Package): Package {
  const withoutMarks = revised(pack, (editor) => {
    for (const root of storiesOf(pack)) editor.edit(root, lastEditMarks(root).map(removal));
    dropUnusedParagraphIds(editor);
  });
  return revised(withoutMarks, (editor) => {
    const stories = storiesOf(withoutMarks);
    for (const root of stories) editor.edit(root, joinRuns(root, "w"));
    renumberBookmarks(editor, stories);
  });
}

/** Comment threads and a few other parts point to paragraphs by id. Word makes up the other ids again. */
function dropUnusedParagraphIds(editor: PackageEditor): void {
  const stories = storiesOf(editor.pack);
  const others = editor.pack.parts.filter(
    ({ name }) => /\.xml$/i.test(name) && !stories.some(({ source }) => source.name === name),
  );
  const cited = new Set(
    others.flatMap(
      ({ data }) =>
        asciiOf(data)
          .toUpperCase()
          .match(/\b[0-9A-F]{8}\b/g) ?? [],
    ),
  );
  for (const root of stories.filter(({ name }) => name !== "w:comments")) {
    for (const element of root.descendantsNamed(["w:p", "w:tr"])) {
      const id = element.attributes["w14:paraId"];
      if (id && !cited.has(id.toUpperCase()))
        editor.edit(root, attributeEdits(element, { "w14:paraId": undefined }));
    }
  }
}

/** Word numbers bookmarks in order, so moving the last edit's bookmark renumbers the others. */
function renumberBookmarks(editor: PackageEditor, stories: readonly XmlElement[]): void {
  const elements = stories
    .flatMap((root) => root.descendants())
    .filter(({ attributes }) => "w:id" in attributes);
  const isBookmark = ({ name }: XmlElement): boolean =>
    name === "w:bookmarkStart" || name === "w:bookmarkEnd";
  const taken = new Set(
    elements.filter((element) => !isBookmark(element)).map(({ attributes }) => attributes["w:id"]),
  );
  const ids = new Map<string, string>();
  let next = FIRST_BOOKMARK_ID;
  for (const mark of elements.filter(isBookmark)) {
    const id = cached(ids, `${mark.source.name} ${mark.attributes["w:id"]}`, () => {
      while (taken.has(String(next))) next++;
      return String(next++);
    });
    editor.edit(mark, attributeEdits(mark, { "w:id": id }));
  }
}
