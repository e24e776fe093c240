// For the `noise` rule: names and ids that stay the same from save to save.
import { Meaning } from "../../flow/meaning.ts";
import type { PackageEditor } from "../../flow/package-editor.ts";
import { vocabularyOf } from "../../flow/vocabulary.ts";
import { byCodeUnit, cached, groupBy } from "../../support/collections.ts";
import { digestOf } from "../../support/digest.ts";
import { attributeEdits, type Edit, edited, newContent } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { isStyleReference } from "./styles.ts";

const NUMBERED_NAME = /^([A-Za-z]{1,4})\d+$/;
const DIGEST_LENGTH = 5;

/** Tells styles apart by all that they say, under the new names of the styles that they refer to. */
class StyleMeaning extends Meaning {
  constructor(private readonly newNames: ReadonlyMap<string, string>) {
    super(vocabularyOf());
  }

  protected override resolve(element: XmlElement, name: string, value: string): string | undefined {
    if (name === "style:name" && element.parent?.name === "office:automatic-styles") return undefined;
    return isStyleReference(name) ? (this.newNames.get(value) ?? value) : value;
  }
}

/**
 * Names automatic styles after their content, and sorts them. LibreOffice numbers them afresh on every save, so one
 * new style changes the names all through a document. `reserved` has the names of the styles that users see.
 */
export function nameStylesByContent(
  editor: PackageEditor,
  name: string,
  reserved: ReadonlySet<string>,
): void {
  const users: XmlElement[] = [];
  const root = editor.pack.stream(name, (element) => {
    if (element.name === "office:automatic-styles" || element.ancestor("office:automatic-styles"))
      return false;
    if (Object.keys(element.attributes).some(namesStyles)) users.push(element);
    return true;
  });
  const container = root.child("office:automatic-styles");
  if (!container) return;
  const newNames = chooseNames(container.elements(), reserved);
  if (newNames.size === 0) return;

  const renaming = (element: XmlElement): Edit[] => {
    const references = Object.entries(element.attributes).filter(([attribute]) => namesStyles(attribute));
    const rename = (list: string): string => list.replace(/\S+/g, (style) => newNames.get(style) ?? style);
    return attributeEdits(
      element,
      Object.fromEntries(references.map(([attribute, value]) => [attribute, rename(value)])),
    );
  };
  const styles = new Map<string, string>();
  container.elements().forEach((style, index) => {
    const oldName = nameOf(style);
    const newName = newNames.get(oldName);
    const edits = [style, ...style.descendants()].flatMap(renaming);
    if (newName) edits.push(...attributeEdits(style, { "style:name": newName }));
    cached(styles, newName ?? `${oldName} ${String(index).padStart(9)}`, () => edited(style, edits));
  });
  const sorted = [...styles].sort(([left], [right]) => byCodeUnit(left, right));
  editor.edit(root, [
    newContent(container, sorted.map(([, markup]) => markup).join("")),
    ...users.flatMap(renaming),
  ]);
}

function chooseNames(styles: readonly XmlElement[], reserved: ReadonlySet<string>): Map<string, string> {
  const byName = groupBy(styles, nameOf);
  const parents = new Set(styles.map(({ attributes }) => attributes["style:parent-style-name"]));
  const newNames = new Map<string, string>();
  const meaning = new StyleMeaning(newNames);
  const owners = new Map<string, string>();
  // Paragraph styles refer to list styles, which therefore go first.
  for (const style of ["text:list-style", "style:style"].flatMap((kind) =>
    styles.filter(({ name }) => name === kind),
  )) {
    const name = nameOf(style);
    const letters = NUMBERED_NAME.exec(name)?.[1];
    const mustKeepName = reserved.has(name) || parents.has(name) || byName.get(name)?.length !== 1;
    if (!letters || mustKeepName) continue;
    const digest = digestOf(meaning.keyOf(style));
    // Equal styles become one, except for lists, whose numbering runs on within a style.
    const identity = style.name === "style:style" ? digest : name;
    let newName = `${letters}_${digest.slice(0, DIGEST_LENGTH)}`;
    while (
      byName.has(newName) ||
      reserved.has(newName) ||
      cached(owners, newName, () => identity) !== identity
    )
      newName += "_";
    newNames.set(name, newName);
  }
  return newNames;
}

function nameOf(style: XmlElement): string {
  return style.attributes["style:name"] ?? "";
}

function namesStyles(attribute: string): boolean {
  return isStyleReference(attribute) || attribute.endsWith(":class-names");
}

/** LibreOffice gives lists and tracked changes new random ids when it saves. */
export function numberIds(editor: PackageEditor, root: XmlElement): void {
  const ids = new Map<string, string>();
  const elements = root.descendants();
  const cited = new Set(elements.map(({ attributes }) => attributes["text:continue-list"]));
  for (const element of elements) {
    const values: Record<string, string | undefined> = {};
    for (const name of ["xml:id", "text:id", "text:change-id", "text:continue-list"]) {
      const id = element.attributes[name] ?? "";
      const kind = /^(list|ct)\d+$/.exec(id)?.[1];
      if (!kind) continue;
      values[name] =
        kind === "list" && !cited.has(id) ? undefined : cached(ids, id, () => `${kind}${ids.size + 1}`);
    }
    if (Object.keys(values).length) editor.edit(root, attributeEdits(element, values));
  }
}
