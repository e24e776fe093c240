// PowerPoint's own part of the `noise` rule.
import type { Package } from "../../flow/package.ts";
import { attributeEdits, removal } from "../../xml/edits.ts";
import { joinRuns } from "../opc/join-runs.ts";
import { graphOf } from "../opc/relationships.ts";
import { tidyOffice } from "../opc/tidy.ts";
import type { TidyRules } from "../tidy/rules.ts";
import { withEachXmlPart } from "../tidy/xml-parts.ts";
import { POWERPOINT } from "./meaning.ts";

/** A field needs an id, but not one of its own, and LibreOffice draws new ones on every save. */
const FIELD_ID = "{5A1BD0C5-0000-4000-8000-000000000001}";

export function tidy(pack: Package, rules: TidyRules): Package {
  return tidyOffice(pack, rules, POWERPOINT, { dropMoreNoise });
}

function dropMoreNoise(pack: Package): Package {
  return withEachXmlPart(pack, (editor, name) => {
    const kind = /\.(slide|notesSlide|slideLayout|\w+Master)\+xml$/.exec(
      graphOf(pack).contentType(name),
    )?.[1];
    if (!kind) return;
    const root = pack.xml(name);
    editor.edit(root, joinRuns(root, "a"));
    const fields = root.descendants("a:fld");
    editor.edit(
      root,
      fields.flatMap((field) => attributeEdits(field, { id: FIELD_ID })),
    );
    if (kind === "slide" || kind === "notesSlide") return;
    // Masters and layouts cache the day of the save in their date fields.
    const dates = fields.filter(({ attributes }) => attributes.type?.startsWith("datetime"));
    editor.edit(root, dates.flatMap((field) => field.elements("a:t")).map(removal));
  });
}
