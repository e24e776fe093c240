// settings.xml belongs to the application, and ODF does not define its items. These names are LibreOffice's.
import type { Conflicts } from "../../../align/conflicts.ts";
import { mapThree, type Three, winnerOf } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { newContent } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import type { XmlElement } from "../../../xml/tree.ts";

/** What a user sets on purpose, among the many settings that a save rewrites: frozen panes and protection. */
const CHOSEN =
  /^((Horizontal|Vertical)Split(Mode|Position)|ShowGrid|LoadReadonly|ProtectForm|AutoCalculate|RedlineProtectionKey)$/;
/** Where the scrolled panes start, which has to follow the split. */
const PANE_START = /^(Position(Right|Bottom)|ActiveSplitRange)$/;

/** Takes over the chosen settings that theirs changed. */
export function mergeSettings(packs: Three<Package>, editor: PackageEditor, conflicts: Conflicts): void {
  const items = mapThree(packs, (pack) => {
    const all = pack.optionalXml("settings.xml")?.descendants("config:config-item") ?? [];
    return new Map(all.map((item) => [pathOf(item), item]));
  });
  for (const [path, ours] of items.ours) {
    const [base, theirs] = [items.base.get(path), items.theirs.get(path)];
    if (!base || !theirs || !CHOSEN.test(nameOf(ours))) continue;
    const values = mapThree({ base, ours, theirs }, ({ text }) => text);
    const side = winnerOf(values) ?? conflicts.decide(`the setting ${path}`, values.ours, values.theirs);
    if (side === "ours") continue;
    const followers = nameOf(ours).endsWith("SplitPosition")
      ? ours.parent?.elements().filter((item) => PANE_START.test(nameOf(item)))
      : [];
    for (const item of [ours, ...(followers ?? [])]) {
      editor.edit(item, newContent(item, escapeText(items.theirs.get(pathOf(item))?.text ?? item.text)));
    }
  }
}

function nameOf({ attributes }: XmlElement): string {
  return attributes["config:name"] ?? "";
}

function pathOf(element: XmlElement): string {
  return [element.parent && pathOf(element.parent), nameOf(element)].filter(Boolean).join("/");
}
